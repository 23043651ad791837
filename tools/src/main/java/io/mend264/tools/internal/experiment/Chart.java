package io.mend264.tools.internal.experiment;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.io.StringWriter;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Locale;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.apache.batik.svggen.SVGIDGenerator;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.TickUnits;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.util.ShapeUtils;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/** A line chart as SVG. Series differ in colour, dash and marker, so they survive grey print. */
final class Chart {
  private static final int WIDTH = 470;
  private static final int HEIGHT = 310;
  private static final int LEGEND_ROW_HEIGHT = 16;
  private static final int MAX_MARKED_POINTS = 30;

  /** Okabe and Ito's palette for colour-blind readers, without its yellow. */
  private static final int[] COLOURS = {
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000
  };

  private static final float[][] DASHES = {{1, 0}, {6, 3}, {2, 2}, {8, 3, 2, 3}};

  private final YIntervalSeriesCollection data = new YIntervalSeriesCollection();
  private final XYErrorRenderer renderer = new XYErrorRenderer();
  private final NumberAxis horizontal;
  private final NumberAxis vertical;

  Chart(String horizontalLabel, String verticalLabel) {
    horizontal = axis(horizontalLabel);
    vertical = axis(verticalLabel);
    renderer.setDrawXError(false);
    renderer.setDefaultLinesVisible(true);
    renderer.setDrawSeriesLineAsPath(true);
    renderer.setCapLength(5);
    renderer.setErrorStroke(new BasicStroke(0.8f));
    renderer.setLegendLine(new Line2D.Double(-12, 0, 12, 0));
  }

  private static NumberAxis axis(String label) {
    NumberAxis axis = new NumberAxis(label);
    axis.setAutoRangeIncludesZero(false);
    axis.setAutoRangeMinimumSize(0.01);
    axis.setLabelFont(font(13));
    axis.setTickLabelFont(font(12));
    axis.setAxisLineVisible(false);
    axis.setTickLabelInsets(new RectangleInsets(6, 6, 6, 6));
    axis.setAutoRangeStickyZero(false);
    axis.setStandardTickUnits(ticks(-4));
    return axis;
  }

  /** Steps of 1, 2 and 5 times a power of ten, whose labels all have the same decimals. */
  private static TickUnits ticks(int finestPower) {
    TickUnits units = new TickUnits();
    for (int power = finestPower; power <= 6; power++) {
      DecimalFormat format = new DecimalFormat("0", new DecimalFormatSymbols(Locale.ROOT));
      format.setMinimumFractionDigits(Math.max(0, -power));
      for (int step : new int[] {1, 2, 5}) {
        units.add(new NumberTickUnit(step * Math.pow(10, power), format));
      }
    }
    return units;
  }

  private static Font font(int size) {
    return new Font(Font.SANS_SERIF, Font.PLAIN, size);
  }

  void useWholeNumbersAcross() {
    horizontal.setStandardTickUnits(ticks(0));
  }

  /** Adds a method's line. The same {@code style} looks the same in every chart. */
  void addLine(String name, int style, double[] xs, Estimate[] ys) {
    int series = add(name, xs, ys);
    renderer.setSeriesPaint(series, new Color(COLOURS[style % COLOURS.length]));
    renderer.setSeriesStroke(series, stroke(1.6f, DASHES[style % DASHES.length]));
    renderer.setSeriesShape(series, marker(style));
    renderer.setSeriesShapesVisible(series, xs.length <= MAX_MARKED_POINTS);
  }

  /** Adds a thin grey line to compare the others with. */
  void addReference(String name, double[] xs, Estimate[] ys) {
    int series = add(name, xs, ys);
    renderer.setSeriesPaint(series, Color.GRAY);
    renderer.setSeriesStroke(series, stroke(1, DASHES[0]));
    renderer.setSeriesShapesVisible(series, false);
  }

  private int add(String name, double[] xs, Estimate[] ys) {
    YIntervalSeries series = new YIntervalSeries(name);
    for (int i = 0; i < xs.length; i++) {
      double margin = Double.isNaN(ys[i].margin()) ? 0 : ys[i].margin();
      if (!Double.isNaN(ys[i].mean())) {
        series.add(xs[i], ys[i].mean(), ys[i].mean() - margin, ys[i].mean() + margin);
      }
    }
    data.addSeries(series);
    return data.getSeriesCount() - 1;
  }

  private static BasicStroke stroke(float width, float[] dash) {
    return dash[1] == 0
        ? new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND)
        : new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dash, 0);
  }

  private static Shape marker(int style) {
    return switch (style % 5) {
      case 0 -> new Ellipse2D.Double(-3, -3, 6, 6);
      case 1 -> new Rectangle2D.Double(-2.7, -2.7, 5.4, 5.4);
      case 2 -> ShapeUtils.createUpTriangle(3.3f);
      case 3 -> ShapeUtils.createDiamond(3.6f);
      default -> ShapeUtils.createDownTriangle(3.3f);
    };
  }

  private boolean hasIntervals() {
    for (int series = 0; series < data.getSeriesCount(); series++) {
      for (int item = 0; item < data.getItemCount(series); item++) {
        if (data.getEndYValue(series, item) > data.getStartYValue(series, item)) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Returns an {@code svg} element whose ids start with {@code id}, to share a page with others.
   */
  String toSvg(String id) throws IOException {
    renderer.setDrawYError(hasIntervals());
    XYPlot plot = new XYPlot(data, horizontal, vertical, renderer);
    Color grid = new Color(0xe4e4e4);
    plot.setDomainGridlinePaint(grid);
    plot.setRangeGridlinePaint(grid);
    plot.setDomainGridlineStroke(new BasicStroke(0.7f));
    plot.setRangeGridlineStroke(new BasicStroke(0.7f));
    plot.setOutlinePaint(Color.DARK_GRAY);
    JFreeChart chart = new JFreeChart(null, font(13), plot, true);
    chart.setBackgroundPaint(Color.WHITE);
    chart.getLegend().setItemFont(font(12));
    chart.getLegend().setItemLabelPadding(new RectangleInsets(1, 3, 1, 10));

    SVGGeneratorContext context = SVGGeneratorContext.createDefault(emptyDocument());
    context.setComment(null);
    context.setPrecision(2);
    context.setIDGenerator(
        new SVGIDGenerator() {
          @Override
          public String generateID(String prefix) {
            return super.generateID(id + prefix);
          }
        });
    SVGGraphics2D canvas = new SVGGraphics2D(context, false);
    int height = HEIGHT + LEGEND_ROW_HEIGHT * (data.getSeriesCount() / 3);
    chart.draw(canvas, new Rectangle2D.Double(0, 0, WIDTH, height));
    Element root = canvas.getRoot();
    root.setAttribute("viewBox", "0 0 " + WIDTH + " " + height);
    StringWriter text = new StringWriter();
    canvas.stream(root, text, false, false);
    return text.toString().substring(text.toString().indexOf("<svg"));
  }

  private static Document emptyDocument() throws IOException {
    try {
      return DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().newDocument();
    } catch (ParserConfigurationException e) {
      throw new IOException("this Java runtime cannot build XML, which charts need", e);
    }
  }
}
