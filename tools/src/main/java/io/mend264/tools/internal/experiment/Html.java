package io.mend264.tools.internal.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.List;
import java.util.Locale;

/** A page under construction, which numbers its tables and figures. */
final class Html {
  private final StringBuilder page = new StringBuilder();
  private int tables;
  private int figures;

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  static String number(double value, int decimals) {
    return Double.isNaN(value)
        ? "\u2013"
        : String.format(Locale.ROOT, "%." + decimals + "f", value).replace('-', '\u2212');
  }

  /** Returns markup for a mean with its interval, if it has one. */
  static String estimate(Estimate estimate, int decimals) {
    String mean = number(estimate.mean(), decimals);
    return Double.isNaN(estimate.margin())
        ? mean
        : mean + "<small> &plusmn; " + number(estimate.margin(), decimals) + "</small>";
  }

  /** Appends markup, in which users' text must already be escaped. */
  void markup(String markup) {
    page.append(markup).append('\n');
  }

  void element(String tag, String text) {
    markup("<" + tag + ">" + escape(text) + "</" + tag + ">");
  }

  /** Appends a table whose first {@code textColumns} are set left. Only the cells are markup. */
  void table(String caption, int textColumns, List<String> heads, List<List<String>> rows) {
    markup("<p class=caption><b>Table " + ++tables + ".</b> " + escape(caption) + "</p>");
    markup("<div class=wide><table><thead>");
    row("th", textColumns, heads.stream().map(Html::escape).toList());
    markup("</thead><tbody>");
    rows.forEach(cells -> row("td", textColumns, cells));
    markup("</tbody></table></div>");
  }

  private void row(String tag, int textColumns, List<String> cells) {
    page.append("<tr>");
    for (int column = 0; column < cells.size(); column++) {
      page.append('<').append(tag).append(column < textColumns ? " class=text>" : ">");
      page.append(cells.get(column)).append("</").append(tag).append('>');
    }
    markup("</tr>");
  }

  /** Returns the id that the next figure will have. */
  String nextFigureId() {
    return "figure" + (figures + 1);
  }

  /** Appends a chart, with a link that saves it as a file for a paper. */
  void chart(String svg, String caption) {
    String link =
        "<a class=save download=%s.svg href=\"data:image/svg+xml;base64,%s\">SVG</a>"
            .formatted(nextFigureId(), Base64.getEncoder().encodeToString(svg.getBytes(UTF_8)));
    figure(svg + link, caption);
  }

  void figure(String markup, String caption) {
    markup("<figure id=" + nextFigureId() + ">" + markup);
    markup("<figcaption><b>Figure " + ++figures + ".</b> " + escape(caption));
    markup("</figcaption></figure>");
  }

  @Override
  public String toString() {
    return page.toString();
  }
}
