package io.sparsolve.plot.internal;

import java.awt.image.BufferedImage;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Writes SVG through an XML writer, so that no name can become markup. */
final class SvgCanvas implements Canvas {
  private final StringWriter document = new StringWriter();
  private final XMLStreamWriter xml;

  SvgCanvas(int width, int height) {
    try {
      xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(document);
      xml.writeStartElement("svg");
      xml.writeDefaultNamespace("http://www.w3.org/2000/svg");
      xml.writeAttribute("width", Integer.toString(width));
      xml.writeAttribute("height", Integer.toString(height));
      xml.writeAttribute("viewBox", "0 0 " + width + " " + height);
      xml.writeAttribute("font-family", "sans-serif");
      xml.writeAttribute("stroke-linejoin", "round");
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void polyline(int colour, double width, boolean dashed, double... points) {
    StringBuilder list = new StringBuilder();
    for (double coordinate : points) {
      list.append(number(coordinate)).append(' ');
    }
    Map<String, String> attributes = paint(colour, false);
    attributes.put("stroke-width", number(width));
    if (dashed) {
      attributes.put("stroke-dasharray", "6 4");
    }
    attributes.put("points", list.toString().strip());
    element("polyline", attributes, "");
  }

  @Override
  public void fill(Box box, int colour) {
    element("rect", placed(paint(colour, true), box), "");
  }

  @Override
  public void circle(double x, double y, double radius, int colour, boolean filled) {
    Map<String, String> attributes = paint(colour, filled);
    attributes.put("cx", number(x));
    attributes.put("cy", number(y));
    attributes.put("r", number(radius));
    element("circle", attributes, "");
  }

  @Override
  public void text(String text, double x, double y, double size, Anchor anchor) {
    Map<String, String> attributes = paint(INK, true);
    attributes.put("x", number(x));
    attributes.put("y", number(y + 0.35 * size));
    attributes.put("font-size", number(size));
    attributes.put(
        "text-anchor", anchor == Anchor.START ? "start" : anchor == Anchor.END ? "end" : "middle");
    if (anchor == Anchor.UPWARD) {
      attributes.put("transform", "rotate(-90 " + number(x) + " " + number(y) + ")");
    }
    // XML has no way to hold these characters, escaped or not.
    element("text", attributes, text.replaceAll("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}]", " "));
  }

  @Override
  public void image(BufferedImage image, Box box) {
    Map<String, String> attributes = placed(new LinkedHashMap<>(), box);
    attributes.put("preserveAspectRatio", "none");
    if (box.width() >= image.getWidth()) {
      attributes.put("style", "image-rendering:pixelated");
    }
    String encoded = Base64.getEncoder().encodeToString(PngCanvas.png(image));
    attributes.put("href", "data:image/png;base64," + encoded);
    element("image", attributes, "");
  }

  @Override
  public byte[] encode() {
    try {
      xml.writeEndElement();
      xml.close();
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
    return (document + "\n").getBytes(StandardCharsets.UTF_8);
  }

  private void element(String name, Map<String, String> attributes, String content) {
    try {
      xml.writeStartElement(name);
      for (Map.Entry<String, String> attribute : attributes.entrySet()) {
        xml.writeAttribute(attribute.getKey(), attribute.getValue());
      }
      xml.writeCharacters(content);
      xml.writeEndElement();
      xml.writeCharacters("\n");
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Map<String, String> paint(int colour, boolean filled) {
    String hex = "#" + HexFormat.of().toHexDigits(colour, 6);
    Map<String, String> attributes = new LinkedHashMap<>();
    attributes.put("fill", filled ? hex : "none");
    if (!filled) {
      attributes.put("stroke", hex);
    }
    return attributes;
  }

  private static Map<String, String> placed(Map<String, String> attributes, Box box) {
    attributes.put("x", number(box.left()));
    attributes.put("y", number(box.top()));
    attributes.put("width", number(box.width()));
    attributes.put("height", number(box.height()));
    return attributes;
  }

  private static String number(double value) {
    return Double.toString(Math.round(value * 10) / 10.0);
  }
}
