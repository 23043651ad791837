package io.mend264.tools.internal.demo;

import io.mend264.tools.internal.common.Messages;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.List;

/** Sets pictures of one size side by side, each under its label. */
final class Triptych {
  private static final int GAP = 8;
  private static final int LABEL_HEIGHT = 44;
  private static final Font FONT = new Font(Font.SANS_SERIF, Font.BOLD, 22);

  private Triptych() {}

  /** One labelled picture. */
  record Panel(String label, BufferedImage image) {}

  static BufferedImage draw(List<Panel> panels) {
    int width = panels.get(0).image().getWidth();
    int height = panels.get(0).image().getHeight();
    BufferedImage sheet =
        new BufferedImage(
            GAP + panels.size() * (width + GAP),
            LABEL_HEIGHT + height + GAP,
            BufferedImage.TYPE_INT_RGB);
    for (int index = 0; index < panels.size(); index++) {
      sheet
          .getRaster()
          .setRect(
              GAP + index * (width + GAP), LABEL_HEIGHT, panels.get(index).image().getRaster());
    }
    try {
      label(sheet, panels, width);
    } catch (RuntimeException | InternalError | LinkageError e) {
      // A minimal container has no fonts, and each JDK reports that in a way of its own.
      Messages.warn("the picture has no labels, as Java found no font; install fontconfig");
    }
    return sheet;
  }

  private static void label(BufferedImage sheet, List<Panel> panels, int width) {
    Graphics2D canvas = sheet.createGraphics();
    try {
      canvas.setRenderingHint(
          RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
      canvas.setFont(FONT);
      canvas.setColor(Color.WHITE);
      for (int index = 0; index < panels.size(); index++) {
        canvas.drawString(
            panels.get(index).label(), GAP + 2 + index * (width + GAP), LABEL_HEIGHT - 14);
      }
    } finally {
      canvas.dispose();
    }
  }
}
