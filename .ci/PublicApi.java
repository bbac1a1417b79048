import java.lang.classfile.Attributes;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassModel;
import java.lang.classfile.FieldModel;
import java.lang.classfile.MethodModel;
import java.lang.classfile.constantpool.ClassEntry;
import java.lang.reflect.AccessFlag;

/**
 * Usage: java PublicApi.java [RELEASE.txt] CLASSES...
 *
 * <p>Prints what programs can rely on in the public classes, one fact a line. Given such a list for
 * a release, it fails if a fact no longer holds, or if implementers of a released type must do more.
 */
final Map<String, ClassModel> classes = new TreeMap<>();

void main(String[] arguments) throws IOException {
  boolean compare = arguments[0].endsWith(".txt");
  for (String folder : List.of(arguments).subList(compare ? 1 : 0, arguments.length)) {
    try (Stream<Path> files = Files.walk(Path.of(folder))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".class")).toList()) {
        ClassModel type = ClassFile.of().parse(file);
        classes.put(type.thisClass().asInternalName(), type);
      }
    }
  }
  Set<String> facts = new TreeSet<>();
  classes.forEach(
      (name, type) -> {
        if (isPublic(type)) {
          describe(type).forEach(fact -> facts.add((name + " " + fact).replace("io/sparsolve/", "")));
        }
      });
  if (!compare) {
    facts.forEach(IO::println);
    return;
  }
  Set<String> released = new TreeSet<>(Files.readAllLines(Path.of(arguments[0])));
  List<String> breaks = new ArrayList<>();
  for (String fact : released) {
    if (!facts.contains(fact) && !fact.contains(" requires ")) {
      breaks.add("gone: " + fact);
    }
  }
  for (String fact : facts) {
    String[] words = fact.split(" ");
    if (words[1].equals("requires") && released.contains(words[0] + " open") && !released.contains(fact)) {
      breaks.add("new, and needs a default: " + fact);
    }
  }
  breaks.forEach(System.err::println);
  IO.println(released.size() + " facts of " + arguments[0] + " compared, " + breaks.size() + " broken");
  System.exit(breaks.isEmpty() ? 0 : 1);
}

boolean isPublic(ClassModel type) {
  return type.flags().has(AccessFlag.PUBLIC) && !type.thisClass().asInternalName().contains("/internal/");
}

List<String> describe(ClassModel type) {
  List<String> facts = new ArrayList<>(List.of(type.flags().has(AccessFlag.INTERFACE) ? "interface" : "class"));
  if (!type.flags().has(AccessFlag.FINAL) && type.findAttribute(Attributes.permittedSubclasses()).isEmpty()) {
    facts.add("open");
  }
  addMembers(type, true, new HashSet<>(), facts);
  return facts;
}

/** Inherited members count as the type's own, so one may move to a supertype. */
void addMembers(ClassModel type, boolean own, Set<String> overridden, List<String> facts) {
  for (FieldModel field : type.fields()) {
    if (field.flags().has(AccessFlag.PUBLIC)) {
      facts.add("field " + field.fieldName() + " " + field.fieldType());
    }
  }
  for (MethodModel method : type.methods()) {
    boolean isStatic = method.flags().has(AccessFlag.STATIC);
    boolean inherited = !isStatic && !method.methodName().equalsString("<init>");
    String key = method.methodName().stringValue() + method.methodType();
    if (method.flags().has(AccessFlag.PUBLIC) && (own || inherited) && overridden.add(key)) {
      String generic = method.findAttribute(Attributes.signature()).map(it -> " as " + it.signature()).orElse("");
      String thrown =
          method.findAttribute(Attributes.exceptions())
              .map(it -> " throws " + it.exceptions().stream().map(ClassEntry::asInternalName).toList())
              .orElse("");
      String varargs = method.flags().has(AccessFlag.VARARGS) ? " ..." : "";
      facts.add((isStatic ? "static " : "method ") + key + generic + varargs + thrown);
      if (method.flags().has(AccessFlag.ABSTRACT)) {
        facts.add("requires " + key);
      }
    }
  }
  for (ClassEntry parent : Stream.concat(type.superclass().stream(), type.interfaces().stream()).toList()) {
    ClassModel known = classes.get(parent.asInternalName());
    if (known == null ? !parent.name().equalsString("java/lang/Object") : isPublic(known)) {
      facts.add("is " + parent.asInternalName());
    }
    if (known != null) {
      addMembers(known, false, overridden, facts);
    }
  }
}
