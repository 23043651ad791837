package io.mend264.tools.internal.play;

import io.mend264.codec.VideoFormat;
import io.mend264.streams.PictureImages;
import io.mend264.streams.track.DisplayData;
import io.mend264.tools.internal.image.LossOverlay;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import javax.swing.JPanel;
import org.jspecify.annotations.Nullable;

/** Paints a picture as large as fits, in its true shape. For the event thread only. */
final class VideoPanel extends JPanel {
  private static final long serialVersionUID = 1;

  private transient @Nullable BufferedImage image;
  private double shape = 1;

  VideoPanel() {
    setBackground(Color.BLACK);
  }

  void display(Shot shot, boolean overlay) {
    BufferedImage pixels = shot.image();
    if (overlay && shot.damage().isDamaged()) {
      pixels = new BufferedImage(pixels.getColorModel(), pixels.copyData(null), false, null);
      LossOverlay.draw(pixels, shot.damage(), shot.format());
    }
    VideoFormat format = shot.format();
    shape = (double) format.width() / format.height();
    DisplayData display = shot.display();
    if (display.pixelWidth() > 0) {
      shape *= (double) display.pixelWidth() / display.pixelHeight();
    } else if (format.sampleAspectWidth() > 0 && format.sampleAspectHeight() > 0) {
      shape *= (double) format.sampleAspectWidth() / format.sampleAspectHeight();
    }
    shape = display.rotationDegrees() % 180 == 0 ? shape : 1 / shape;
    image = PictureImages.upright(pixels, display);
    repaint();
  }

  /** Returns the largest size of the picture's shape that fits. */
  Dimension fit(int width, int height) {
    double fitted = Math.min(height, width / shape);
    return new Dimension((int) Math.round(fitted * shape), (int) Math.round(fitted));
  }

  @Override
  protected void paintComponent(Graphics graphics) {
    super.paintComponent(graphics);
    if (image != null) {
      Dimension size = fit(getWidth(), getHeight());
      Graphics2D canvas = (Graphics2D) graphics;
      canvas.setRenderingHint(
          RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
      int left = (getWidth() - size.width) / 2;
      canvas.drawImage(image, left, (getHeight() - size.height) / 2, size.width, size.height, null);
    }
  }
}
