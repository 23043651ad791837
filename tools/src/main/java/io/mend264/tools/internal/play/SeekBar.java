package io.mend264.tools.internal.play;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.util.List;
import java.util.function.LongConsumer;
import javax.swing.JComponent;

/** Shows the position and the damage in a file, and seeks where it is clicked or dragged. */
final class SeekBar extends JComponent {
  static final Color UNSCANNED = new Color(0x3c4043);
  static final Color INTACT = new Color(0x80868b);
  static final Color DAMAGED = new Color(0xea4335);
  static final Color INHERITED = new Color(0xfbbc04);

  private static final long serialVersionUID = 1;
  private static final int BAR_HEIGHT = 18;
  private static final int MARGIN = 4;

  /** One damaged picture in a long file must still be seen. */
  private static final int MIN_MARK = 2;

  private final transient DamageMap map;
  private long positionUs;

  SeekBar(DamageMap map, LongConsumer seek) {
    this.map = map;
    setPreferredSize(new Dimension(0, BAR_HEIGHT));
    setToolTipText("Red: damaged pictures. Yellow: predicted from them. Dark: not scanned yet.");
    MouseAdapter mouse =
        new MouseAdapter() {
          @Override
          public void mousePressed(MouseEvent event) {
            if (map.durationUs() > 0) {
              double share = Math.max(0, Math.min(1, (double) event.getX() / getWidth()));
              seek.accept(map.startUs() + Math.round(share * map.durationUs()));
            }
          }

          @Override
          public void mouseDragged(MouseEvent event) {
            mousePressed(event);
          }
        };
    addMouseListener(mouse);
    addMouseMotionListener(mouse);
  }

  void setPositionUs(long timeUs) {
    positionUs = timeUs;
    repaint();
  }

  @Override
  protected void paintComponent(Graphics graphics) {
    graphics.setColor(UNSCANNED);
    graphics.fillRect(0, MARGIN, getWidth(), getHeight() - 2 * MARGIN);
    if (map.durationUs() <= 0) {
      return;
    }
    fill(graphics, INTACT, map.startUs(), map.scannedUs());
    List<DamageMap.Span> spans = map.spans();
    spans.stream()
        .filter(DamageMap.Span::inherited)
        .forEach(span -> fill(graphics, INHERITED, span.fromUs(), span.toUs()));
    spans.stream()
        .filter(span -> !span.inherited())
        .forEach(span -> fill(graphics, DAMAGED, span.fromUs(), span.toUs()));
    graphics.setColor(Color.WHITE);
    graphics.fillRect(Math.min(column(positionUs), getWidth() - 3), 0, 3, getHeight());
  }

  private void fill(Graphics graphics, Color colour, long fromUs, long toUs) {
    int left = Math.min(column(fromUs), getWidth() - MIN_MARK);
    graphics.setColor(colour);
    graphics.fillRect(
        left, MARGIN, Math.max(MIN_MARK, column(toUs) - left), getHeight() - 2 * MARGIN);
  }

  private int column(long timeUs) {
    return (int) Math.max(0, (double) (timeUs - map.startUs()) / map.durationUs() * getWidth());
  }
}
