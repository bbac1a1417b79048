package io.sparsolve.plot.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sparsolve.BackendException;
import io.sparsolve.io.internal.output.OutputFile;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;

class FigureTest {
  private static final double[] STEPS = {1, 2, 3};

  @TempDir Path folder;

  private Path write(Figure figure, String name) {
    figure.write(OutputFile.prepare(folder.resolve(name), List.of()));
    return folder.resolve(name);
  }

  private Document svg(Panel... panels) throws Exception {
    Path file = write(Figure.of(panels), "figure.svg");
    return DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().parse(file.toFile());
  }

  @Test
  void namesStayText() throws Exception {
    String name = "<script>a&b</script>";
    Document svg =
        svg(
            new Chart("\0\ud800", "x", "y").line(name, STEPS, STEPS),
            new Bars("", "").bar(name, 1));
    assertThat(svg.getElementsByTagName("script").getLength()).isZero();
    assertThat(svg.getDocumentElement().getTextContent().lines().filter(name::equals)).hasSize(2);
  }

  @Test
  void awkwardValuesNeverReachTheDrawing() throws Exception {
    double[] awkward = {
      0,
      -1,
      1,
      Double.NaN,
      Double.POSITIVE_INFINITY,
      Double.MAX_VALUE,
      -1e249,
      Double.MIN_VALUE,
      1e-249,
      Math.nextUp(1.0)
    };
    for (double first : awkward) {
      for (double second : awkward) {
        double[] y = {first, second, first};
        List<Panel> panels =
            List.of(
                new Chart("", "", "").stems("s", STEPS, y).line("l", y, y),
                new Chart("", "", "").logX().logY().line("l", y, y),
                new Bars("", "").logarithmic().bar("a", first).bar("b", second));
        for (Panel panel : panels) {
          SvgCanvas canvas = new SvgCanvas(500, 400);
          panel.draw(canvas, new Box(0, 0, 500, 400));
          assertThat(new String(canvas.encode(), java.nio.charset.StandardCharsets.UTF_8))
              .as("%s and %s", first, second)
              .doesNotContainPattern("=\"[^\"]*(NaN|\\dE\\d|-\\d+\\.)");
        }
      }
    }
  }

  @Test
  void ticksAreRoundAndPositionsProportional() {
    Axis linear = new Axis(-0.1, 0.7, false);
    assertThat(linear.ticks().values()).containsExactly("0", "0.2", "0.4", "0.6");
    assertThat(linear.share(0.1)).isCloseTo(0.25, within(1e-12));
    Axis logarithmic = new Axis(1e-16, 1, true);
    assertThat(logarithmic.ticks().values()).hasSize(9).startsWith("1e-16", "1e-14");
    assertThat(logarithmic.share(1e-4)).isCloseTo(0.75, within(1e-12));
  }

  @Test
  void aLongSeriesMakesASmallFile() throws IOException {
    double[] x = IntStream.range(1, 200_000).asDoubleStream().toArray();
    Path file = write(Figure.of(new Chart("", "", "").logY().line("", x, x)), "long.svg");
    assertThat(Files.size(file)).isLessThan(50_000);
  }

  @Test
  void aPngShowsPicturesTheRightWayUp() throws IOException {
    try {
      Figure.checkFormat(Path.of("figure.png"));
    } catch (BackendException noFonts) {
      Assumptions.abort(noFonts.getMessage());
    }
    Picture redAboveBlue =
        new Picture("title", 1, 2, 3, (x, y, channel) -> channel == 2 * y ? 1 : 0);
    HeatMap rising =
        new HeatMap("", "", "", new double[] {0}, new double[] {0, 1}, new double[][] {{0}, {1}});
    Figure figure = Figure.of(redAboveBlue, rising).panelSize(300, 300);
    BufferedImage image = ImageIO.read(write(figure, "figure.png").toFile());
    assertThat(image.getWidth()).isEqualTo(1200);
    assertThat(image.getRGB(300, 150)).isEqualTo(0xffff0000);
    assertThat(image.getRGB(300, 500)).isEqualTo(0xff0000ff);
    assertThat(image.getRGB(900, 150)).isEqualTo(0xfff8e630);
  }
}
