package io.sparsolve.tests.cuda;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sparsolve.BackendOptions;
import io.sparsolve.Precision;
import io.sparsolve.internal.engine.BackendProvider;
import io.sparsolve.internal.engine.Engine;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;

/** A second copy of the CUDA backend, built from its real source with one passage changed. */
final class Mutant extends ClassLoader {
  private static final String PACKAGE = "io.sparsolve.cuda.internal.";
  private static final String SOURCES = "java/cuda/src/main/java/" + PACKAGE.replace('.', '/');

  /** The changed kernels and classes, by resource name. */
  private final Path overlay;

  /**
   * In a file of kernels/ or of the backend's package, replaces the first of each passage by the
   * text after it.
   */
  Mutant(Path overlay, String file, String... changes) throws IOException {
    super(Mutant.class.getClassLoader());
    this.overlay = overlay;
    boolean java = file.endsWith(".java");
    String name = (java ? SOURCES : "kernels/") + file;
    String source = Files.readString(StandIn.ROOT.resolve(name));
    for (int k = 0; k < changes.length; k += 2) {
      int place = source.indexOf(changes[k]);
      assertThat(place).as("the place of '%s' in %s", changes[k], file).isNotNegative();
      source =
          source.substring(0, place)
              + changes[k + 1]
              + source.substring(place + changes[k].length());
    }
    Path changed = overlay.resolve(name);
    Files.createDirectories(changed.getParent());
    Files.writeString(changed, source);
    if (java) {
      compile(changed);
    }
  }

  Engine open(StandIn standIn, Precision precision) {
    BackendOptions options =
        BackendOptions.defaults()
            .withName("cuda")
            .withPrecision(precision)
            .withCudaLibraries(standIn.folder());
    try {
      BackendProvider provider =
          loadClass(PACKAGE + "CudaProvider")
              .asSubclass(BackendProvider.class)
              .getConstructor()
              .newInstance();
      return standIn.permitting(() -> provider.open(options, "a mutant"));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public InputStream getResourceAsStream(String name) {
    try {
      return new ByteArrayInputStream(Files.readAllBytes(overlay.resolve(name)));
    } catch (IOException unchanged) {
      return getParent().getResourceAsStream(name);
    }
  }

  @Override
  protected synchronized Class<?> loadClass(String name, boolean resolve)
      throws ClassNotFoundException {
    if (!name.startsWith(PACKAGE)) {
      return super.loadClass(name, resolve);
    }
    Class<?> known = findLoadedClass(name);
    if (known != null) {
      return known;
    }
    try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
      byte[] bytes = in.readAllBytes();
      return defineClass(name, bytes, 0, bytes.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }

  private void compile(Path file) {
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    String classPath = System.getProperty("java.class.path");
    String[] arguments = {
      "-proc:none", "-cp", classPath, "-d", overlay.toString(), file.toString()
    };
    int status = ToolProvider.getSystemJavaCompiler().run(null, log, log, arguments);
    assertThat(status).as(log.toString(UTF_8)).isZero();
  }
}
