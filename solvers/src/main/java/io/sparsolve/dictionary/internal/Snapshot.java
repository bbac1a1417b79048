package io.sparsolve.dictionary.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.sparsolve.InvalidInputException;
import io.sparsolve.dictionary.Checkpoint;
import io.sparsolve.internal.engine.Block;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UTFDataFormatException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/**
 * A checkpoint and its file format, which is big-endian: a magic text and a version; the problem in
 * words, a checksum of the signals, the step count and three lengths; a CRC-32; the dictionary,
 * each signal's count, and the codes' atoms and values; and a CRC-32 of everything.
 */
public final class Snapshot implements Checkpoint {
  private static final byte[] MAGIC = "Sparsolve checkpoint\n".getBytes(US_ASCII);
  private static final int VERSION = 1;

  /** What a run works on: its options in words, and a checksum of its signals. */
  record Problem(String options, long checksum) {
    /** The checksum is of single-precision values, so that it holds on every backend. */
    static Problem of(LearningPlan plan, Factorisation model) {
      CRC32 crc = new CRC32();
      model.eachTile(
          (first, count) -> {
            double[] entries = model.signals.columnRange(first, count).toArray();
            ByteBuffer bytes = ByteBuffer.allocate(Math.multiplyExact(entries.length, Float.BYTES));
            for (double entry : entries) {
              bytes.putFloat((float) entry);
            }
            crc.update(bytes.flip());
          });
      return new Problem(plan.describe(model.signals), crc.getValue());
    }
  }

  private final Problem problem;
  private final long steps;
  private final double[] dictionary;
  private final PackedCodes codes;

  private Snapshot(Problem problem, long steps, double[] dictionary, PackedCodes codes) {
    this.problem = problem;
    this.steps = steps;
    this.dictionary = dictionary;
    this.codes = codes;
  }

  static Snapshot of(Problem problem, long steps, Factorisation model) {
    return new Snapshot(
        problem, steps, model.dictionary.toArray(), PackedCodes.download(model.codes, model.tile));
  }

  /** Puts a checkpoint's state into a model of the same problem. */
  static void restore(Checkpoint checkpoint, Problem problem, Factorisation model) {
    if (!(checkpoint instanceof Snapshot saved)) {
      throw new InvalidInputException("a checkpoint must come from Sparsolve");
    }
    if (!saved.problem.options().equals(problem.options())) {
      throw new InvalidInputException(
          "the checkpoint is of " + saved.problem.options() + ", not of " + problem.options());
    }
    if (saved.problem.checksum() != problem.checksum()) {
      throw new InvalidInputException("the checkpoint was made from other signals");
    }
    Block d = model.dictionary;
    if (saved.dictionary.length != d.size()
        || !saved.codes.fits(d.columns(), model.codes.slots(), model.codes.signals())) {
      throw damaged();
    }
    d.write(saved.dictionary);
    saved.codes.upload(model);
  }

  @Override
  public long steps() {
    return steps;
  }

  @Override
  public void writeTo(OutputStream sink) throws IOException {
    CRC32 crc = new CRC32();
    DataOutputStream out =
        new DataOutputStream(new CheckedOutputStream(new BufferedOutputStream(sink), crc));
    out.write(MAGIC);
    out.writeInt(VERSION);
    out.writeUTF(problem.options());
    out.writeLong(problem.checksum());
    out.writeLong(steps);
    writeInts(out, dictionary.length, codes.counts.length, codes.atoms.length);
    out.writeInt((int) crc.getValue());
    writeDoubles(out, dictionary);
    writeInts(out, codes.counts);
    writeInts(out, codes.atoms);
    writeDoubles(out, codes.values);
    out.writeInt((int) crc.getValue());
    out.flush();
  }

  public static Snapshot readFrom(InputStream source) throws IOException {
    CRC32 crc = new CRC32();
    DataInputStream in =
        new DataInputStream(new CheckedInputStream(new BufferedInputStream(source), crc));
    if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
      throw new InvalidInputException("this is not a checkpoint");
    }
    try {
      int version = in.readInt();
      if (version != VERSION) {
        throw new InvalidInputException(
            "the checkpoint has version "
                + version
                + ", and this release reads version "
                + VERSION);
      }
      Problem problem = new Problem(in.readUTF(), in.readLong());
      long steps = in.readLong();
      int[] lengths = readInts(in, 3);
      requireChecksum(in, crc);
      double[] dictionary = readDoubles(in, lengths[0]);
      PackedCodes codes =
          new PackedCodes(
              readInts(in, lengths[1]), readInts(in, lengths[2]), readDoubles(in, lengths[2]));
      requireChecksum(in, crc);
      return new Snapshot(problem, steps, dictionary, codes);
    } catch (EOFException | UTFDataFormatException e) {
      throw damaged();
    }
  }

  private static void requireChecksum(DataInputStream in, CRC32 crc) throws IOException {
    int expected = (int) crc.getValue();
    if (in.readInt() != expected) {
      throw damaged();
    }
  }

  private static InvalidInputException damaged() {
    return new InvalidInputException("the checkpoint is truncated or damaged");
  }

  private static void writeInts(DataOutputStream out, int... values) throws IOException {
    for (int value : values) {
      out.writeInt(value);
    }
  }

  private static void writeDoubles(DataOutputStream out, double[] values) throws IOException {
    for (double value : values) {
      out.writeDouble(value);
    }
  }

  /** Arrays grow as their entries arrive, so a false length costs no memory. */
  private static int[] readInts(DataInputStream in, int count) throws IOException {
    IntStream.Builder values = IntStream.builder();
    for (int k = 0; k < count; k++) {
      values.add(in.readInt());
    }
    return values.build().toArray();
  }

  private static double[] readDoubles(DataInputStream in, int count) throws IOException {
    DoubleStream.Builder values = DoubleStream.builder();
    for (int k = 0; k < count; k++) {
      values.add(in.readDouble());
    }
    return values.build().toArray();
  }
}
