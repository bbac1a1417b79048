package io.sparsolve.cli.internal.learn;

import io.sparsolve.InvalidInputException;
import io.sparsolve.cli.internal.Run;
import io.sparsolve.dictionary.Checkpoint;
import io.sparsolve.dictionary.LearningOptions;
import io.sparsolve.io.internal.input.Inputs;
import io.sparsolve.io.internal.output.OutputFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where and when {@code learn} saves its state. A picocli mixin. */
final class CheckpointOptions {
  @Option(
      names = "--checkpoint",
      paramLabel = "FILE",
      description = "Save the state here (default: DICTIONARY.checkpoint, removed on success).")
  private @Nullable Path named;

  @Option(
      names = "--checkpoint-every",
      paramLabel = "SECONDS",
      description = "The time between checkpoints (default: 10; 0 saves at every step).")
  private double seconds = 10;

  @Option(names = "--resume", description = "Continue from the checkpoint, if there is one.")
  private boolean resume;

  private boolean failed;

  /** Adds saving, and the state to resume from, to the options of a run. */
  LearningOptions applyTo(LearningOptions options, Run run, @Nullable Path dictionary) {
    if (!(seconds >= 0)) {
      throw new InvalidInputException("--checkpoint-every must be at least 0, not " + seconds);
    }
    Path path = named == null ? beside(dictionary) : named;
    if (path == null) {
      if (resume) {
        throw new InvalidInputException("--resume needs -o or --checkpoint");
      }
      return options;
    }
    OutputFile file = run.output(path);
    LearningOptions saving =
        options.withCheckpoints(
            Duration.ofNanos((long) (seconds * 1e9)), state -> save(state, file, run));
    if (!resume) {
      if (Files.exists(path)) {
        run.advise(path + " will be replaced; --resume would continue from it");
      }
      return saving;
    }
    if (!Files.exists(path)) {
      run.advise("there is no checkpoint " + path + ", so learning starts from the beginning");
      return saving;
    }
    return saving.withResume(read(path));
  }

  /** Removes a checkpoint that the user did not name, once the outputs are safely written. */
  void discard(@Nullable Path dictionary) {
    Path path = beside(dictionary);
    if (named == null && path != null) {
      var _ = path.toFile().delete();
    }
  }

  /** A checkpoint only insures the work, so its failure must not cost the work. */
  private void save(Checkpoint state, OutputFile file, Run run) {
    try {
      file.write(state::writeTo);
    } catch (InvalidInputException e) {
      if (!failed) {
        run.warn(e.getMessage() + "; learning goes on, but cannot be resumed from this step");
      }
      failed = true;
    }
  }

  private static @Nullable Path beside(@Nullable Path dictionary) {
    return dictionary == null ? null : Path.of(dictionary + ".checkpoint");
  }

  private static Checkpoint read(Path path) {
    try (InputStream in = Files.newInputStream(Inputs.content(path))) {
      return Checkpoint.readFrom(in);
    } catch (IOException e) {
      throw Inputs.failure(path, e);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(path + ": " + e.getMessage(), e);
    }
  }
}
