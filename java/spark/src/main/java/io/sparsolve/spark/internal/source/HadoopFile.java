package io.sparsolve.spark.internal.source;

import io.sparsolve.InvalidInputException;
import io.sparsolve.io.internal.input.Inputs;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A file that every machine of the cluster can open.
 *
 * @param name as the user gave it
 * @param location the same with its file system and its whole path
 */
record HadoopFile(String name, URI location, long size) implements Serializable {
  /** Returns a file, or the parts in a folder or of a pattern by name, without the empty ones. */
  static List<HadoopFile> find(String name, Configuration hadoop) throws IOException {
    FileStatus[] parts;
    try {
      Path path = new Path(name);
      FileSystem system = systemOf(path, hadoop);
      FileStatus status = system.exists(path) ? system.getFileStatus(path) : null;
      if (status != null && status.getLen() == 0 && status.isFile()) {
        throw Inputs.invalid(name, "the file is empty");
      } else if (status != null && status.isFile()) {
        return List.of(new HadoopFile(name, status.getPath().toUri(), status.getLen()));
      }
      parts = status != null ? system.listStatus(path) : system.globStatus(path);
      if (status == null && (parts == null || parts.length == 0)) {
        throw Inputs.invalid(name, "no such file");
      }
    } catch (InvalidInputException e) {
      throw e;
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException(name + ": Hadoop cannot use this path: " + e.getMessage(), e);
    }
    List<HadoopFile> files = new ArrayList<>();
    for (FileStatus part : parts) {
      URI location = part.getPath().toUri();
      if (part.getPath().getName().matches("[_.].*")) {
        continue;
      }
      if (part.isDirectory()) {
        throw Inputs.invalid(
            name,
            "it holds the folder "
                + Inputs.quote(part.getPath().getName())
                + "; name the parts by a pattern, such as '*/part-*'");
      } else if (part.getLen() > 0) {
        files.add(new HadoopFile(location.getPath(), location, part.getLen()));
      }
    }
    if (files.isEmpty()) {
      throw Inputs.invalid(name, "there is no part file with data");
    }
    files.sort(Comparator.comparing(HadoopFile::name));
    return files;
  }

  FSDataInputStream open(Configuration hadoop) throws IOException {
    Path path = new Path(location);
    FileSystem system = systemOf(path, hadoop);
    try {
      if (system.getFileStatus(path).getLen() != size) {
        throw Inputs.invalid(name, "the file has changed, or differs from machine to machine");
      }
      return system.open(path);
    } catch (FileNotFoundException e) {
      throw new InvalidInputException(
          name + ": cannot open " + location + "; every machine must be able to read it there", e);
    }
  }

  /** The checksums of local files are Hadoop's own, and go stale when anything else writes one. */
  private static FileSystem systemOf(Path path, Configuration hadoop) throws IOException {
    FileSystem system = path.getFileSystem(hadoop);
    return system instanceof LocalFileSystem local ? local.getRawFileSystem() : system;
  }
}
