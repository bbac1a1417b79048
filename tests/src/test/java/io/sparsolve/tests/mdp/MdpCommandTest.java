package io.sparsolve.tests.mdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sparsolve.tests.command.Finished;
import io.sparsolve.tests.command.Sparsolve;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MdpCommandTest {
  private static final String HEADER = "state,action,next_state,probability,cost\n";

  /**
   * At discount ½, repairing gives v(good) = 1 + ¼·v(good) + ¼·v(worn), v(worn) = 4 + ½·v(good).
   */
  private static final String MACHINE =
      """
      good,run,good,0.5,0
      worn,run,worn,1,5
      good,run,worn,0.5,2
      worn,repair,good,1,4
      """;

  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"mpi", "vi", "sampled", "plain-sampled"})
  void everyMethodWritesThePolicyByName(String method) throws IOException {
    Path policy = folder.resolve("policy.csv");
    double tolerance = method.contains("sampled") ? 1e-3 : 1e-9;
    Finished run =
        solve(HEADER + MACHINE, 0.5, "--method", method, "--tol", tolerance, "-o", policy)
            .assertSucceeded();
    assertThat(run.json()).containsEntry("status", "converged").containsEntry("method", method);
    assertThat(run.number("error_bound")).isLessThanOrEqualTo(tolerance);
    List<String> lines = Files.readAllLines(policy);
    assertThat(lines).hasSize(3).first().isEqualTo("state,action,value");
    assertThat(Double.parseDouble(lines.get(1).replace("good,run,", "")))
        .isCloseTo(3.2, within(tolerance));
    assertThat(Double.parseDouble(lines.get(2).replace("worn,repair,", "")))
        .isCloseTo(5.6, within(tolerance));
  }

  @Test
  void rewardsAreMaximised() throws IOException {
    Finished run = solve(HEADER.replace("cost", "Reward") + MACHINE, 0.5).assertSucceeded();
    assertRow(run, 0, "good", "run", 14.0 / 3);
    assertRow(run, 1, "worn", "run", 10);
  }

  @Test
  void discountZeroTakesTheCheapestAction() throws IOException {
    assertRow(solve(HEADER + MACHINE, 0).assertSucceeded(), 1, "worn", "repair", 4);
  }

  @Test
  void aStateThatIsOnlyReachedIsTerminal() throws IOException {
    Finished run = solve(HEADER + "7,go,done,1,3\n007,go,7,1,1\n", 0.5).assertExit(0);
    assertThat(run.err()).hasLineCount(1).contains("terminal", "'done'");
    assertRow(run, 1, "007", "go", 2.5);
    assertRow(run, 2, "done", null, 0);
  }

  @Test
  void repeatedRowsAreAddedWithTheirOwnCosts() throws IOException {
    String rows = "a,x,a,0.25,8\na,x,a,0.75,0\na,x,a,0,1000\n";
    assertRow(solve(HEADER + rows, 0.5).assertSucceeded(), 0, "a", "x", 4);
  }

  @ParameterizedTest
  @CsvSource({"1/3, false", "0.33333334, false", "0.333, true", "33.3%, true", "0.3333, true"})
  void thirdsAreUnderstood(String third, boolean warned) throws IOException {
    String rows = "a,x,a,P,0\na,x,a,P,3\na,x,a,P,6\n".replace("P", third);
    Finished run = solve(HEADER + rows, 0.99).assertExit(0);
    assertThat(run.err().contains("rounded")).isEqualTo(warned);
    assertRow(run, 0, "a", "x", 300);
  }

  @Test
  void countsAreScaledOnRequest() throws IOException {
    String rows = "a,x,a,30,0\na,x,a,10,4\n";
    assertRow(solve(HEADER + rows, 0.5, "--normalise").assertSucceeded(), 0, "a", "x", 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          good,idle,good,0.5,0 good,idle,worn,0.4,0   | line 6, state 'good', action 'idle': the probabilities sum to 0.9,
          good,idle,good,0.5,0 good,idle,worn,0.499,0 | sum to 0.999, not 1
          good,idle,good,0.66,0 good,idle,worn,0.33,0 | --normalise
          good,idle,good,0,0                          | sum to 0, not 1; look for a missing row
          worn,repair,good,1,4                        | lines 5 and 6 have the same next state
          good,idle,good,1.5,0 good,idle,worn,-0.5,0  | line 7, state 'good', action 'idle': the probability -0.5
          good,idle,Worn,1,0                          | 'Worn' has no actions, but 'worn' has
          good,idle,good,1/0,0                        | '1/0' is not a probability
          good,idle,good,1,                           | line 6, column 'cost'
          good,idle,good,1,-inf                        | line 6, column 'cost'
          good,,good,1,0                              | line 6, column 'action'
          """)
  void faultyRowsAreRefusedWithTheirPlace(String rows, String message) throws IOException {
    solve(HEADER + MACHINE + rows.replace(' ', '\n') + "\n", 0.5).assertRefused("t.csv", message);
  }

  @Test
  void nothingIsPaidAfterTheEpisodeEnds() throws IOException {
    for (String column : List.of("done", "terminated")) {
      String rows = "a,x,a,0.5,2,False\na,x,b,0.5,4,True\nb,x,b,1,10,0\n";
      Finished run = solve(HEADER.strip() + "," + column + "\n" + rows, 0.5).assertSucceeded();
      assertRow(run, 0, "a", "x", 4);
      assertRow(run, 1, "b", "x", 20);
      assertThat(run.number("states")).isEqualTo(2);
    }
    solve(HEADER.strip() + ",done\na,x,a,1,2,maybe\n", 0.5).assertRefused("line 2", "'maybe'");
  }

  @Test
  void anInfiniteCostForbidsAnAction() throws IOException {
    assertRow(solve(HEADER + "a,x,a,0,inf\na,y,a,1,2\n", 0.5).assertSucceeded(), 0, "a", "y", 4);
    solve(HEADER + "a,x,a,1,inf\n", 0.5).assertRefused("'a'", "every action");
  }

  @Test
  void withoutADiscountEveryPathMustEnd() throws IOException {
    String rows = "a,try,a,0.75,1\na,try,end,0.25,1\na,pay,end,1,5\nend,rest,end,1,0\n";
    assertRow(solve(HEADER + rows, 1).assertSucceeded(), 0, "a", "try", 4);
    solve(HEADER + rows + "pit,sit,pit,1,1\n", 1).assertRefused("no path ends", "'pit'");
    solve(HEADER + rows + "a,farm,a,1,-1\n", 1).assertRefused("without bound", "'a'");
    solve(HEADER + rows, 1, "--method", "sampled").assertRefused("sampled", "discount 1");
  }

  @Test
  void aHorizonListsTheFirstStageFirst() throws IOException {
    Path policy = folder.resolve("policy.csv");
    String rows = "a,earn,a,1,-1\na,invest,b,1,0\nb,earn,b,1,-3\n";
    solve(HEADER + rows, 1, "--horizon", 2, "-o", policy).assertSucceeded();
    assertThat(Files.readAllLines(policy))
        .containsExactly(
            "stage,state,action,value",
            "1,a,invest,-3",
            "1,b,earn,-6",
            "2,a,earn,-1",
            "2,b,earn,-3");
  }

  @Test
  void faultyColumnsAndOptionsAreRefused() throws IOException {
    solve(HEADER.replace("cost", "price") + MACHINE, 0.5).assertRefused("'cost'", "'reward'");
    solve(HEADER.replace("cost", "cost,reward") + "a,x,a,1,1,1\n", 0.5).assertRefused("either");
    solve(HEADER.replace("next_state", "to") + MACHINE, 0.5).assertRefused("'next_state'");
    for (double discount : new double[] {1.01, -0.5, 95, Double.NaN}) {
      solve(HEADER + MACHINE, discount).assertRefused("the discount must be");
    }
    solve(HEADER + MACHINE, 0.5, "--failure-probability", 0.1).assertRefused("sampled");
    solve(HEADER + MACHINE, 0.5, "-o", folder.resolve("p.npy")).assertRefused(".csv");
    Sparsolve.run("mdp", folder.resolve("t.csv")).assertRefused("--discount");
    Sparsolve.run("mdp").assertRefused("--demo");
  }

  @Test
  void anUnconvergedRunStillWritesItsPolicy() throws IOException {
    Path policy = folder.resolve("policy.csv");
    solve(HEADER + MACHINE, 0.9, "--max-iter", 1, "-o", policy).assertExit(3);
    assertThat(Files.readAllLines(policy)).hasSize(3);
    Finished stalled = solve(HEADER + MACHINE, 0.9, "--method", "sampled", "--tol", 1e-12);
    assertThat(stalled.assertExit(3).err()).contains("raise it");
  }

  @Test
  void aHugeUnavoidableCostIsPointedOut() throws IOException {
    Finished run = solve(HEADER + MACHINE + "dead,stay,dead,1,1e20\n", 0.5).assertExit(0);
    assertThat(run.err()).contains("uncertain");
  }

  @Test
  void theDemoListsItsPolicyAndChecksASampledOne() {
    Path plot = folder.resolve("demo.svg");
    Finished exact = Sparsolve.run("mdp", "--demo", "--backend", "cpu", "--plot", plot);
    assertThat(exact.assertSucceeded().out()).contains("r1c1", "380 more states");
    assertThat(plot).isNotEmptyFile();
    Finished sampled =
        Sparsolve.run("mdp", "--demo", 25, "--backend", "cpu", "--method", "sampled", "--json");
    assertThat(sampled.number("error")).isPositive().isLessThan(sampled.number("error_bound"));
  }

  private Finished solve(String table, double discount, Object... options) throws IOException {
    Path file = Files.writeString(folder.resolve("t.csv"), table);
    Stream<Object> usual =
        Stream.of("mdp", file, "--discount=" + discount, "--json", "--backend", "cpu");
    return Sparsolve.run(Stream.concat(usual, Stream.of(options)).toArray());
  }

  private static void assertRow(
      Finished run, int index, String state, String action, double value) {
    Map<?, ?> row = (Map<?, ?>) ((List<?>) run.json().get("policy")).get(index);
    assertThat(row.get("state")).isEqualTo(state);
    assertThat(row.get("action")).isEqualTo(action);
    assertThat((Double) row.get("value")).isCloseTo(value, within(1e-9));
  }
}
