package io.sparsolve.spark.internal;

import io.sparsolve.BackendException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Refuses a Spark that lacks what is used here, before that shows as a missing method. */
public final class SparkVersion {
  private static final int MAJOR = 4;
  private static final int LEAST_MINOR = 3;

  private SparkVersion() {}

  /** Checks the Spark on the class path, without loading any of it. */
  public static void requireInstalled() {
    try (InputStream in =
        SparkVersion.class.getResourceAsStream("/spark-version-info.properties")) {
      if (in != null) {
        Properties facts = new Properties();
        facts.load(in);
        require(facts.getProperty("version", "unknown"));
      }
    } catch (IOException e) {
      throw new BackendException("cannot read Spark's version: " + e.getMessage(), e);
    }
  }

  static void require(String version) {
    Matcher numbers = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})").matcher(version);
    if (!numbers.lookingAt()
        || Integer.parseInt(numbers.group(1)) != MAJOR
        || Integer.parseInt(numbers.group(2)) < LEAST_MINOR) {
      throw new BackendException(
          "this is Spark "
              + version
              + ", and Sparsolve needs "
              + MAJOR
              + "."
              + LEAST_MINOR
              + " or a later "
              + MAJOR
              + ".x; see SPARK_HOME");
    }
  }
}
