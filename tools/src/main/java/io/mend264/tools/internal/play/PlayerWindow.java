package io.mend264.tools.internal.play;

import io.mend264.codec.DamageReport;
import io.mend264.codec.DecoderOptions;
import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import io.mend264.core.TemporalMethod;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.RepairOptions;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Font;
import java.awt.GraphicsEnvironment;
import java.awt.GridLayout;
import java.awt.Rectangle;
import java.awt.event.KeyAdapter;
import java.awt.event.KeyEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import javax.swing.BorderFactory;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.SwingUtilities;
import org.jspecify.annotations.Nullable;

/** The window and its keys. Make it on the event thread; show pictures from any. */
final class PlayerWindow implements Playback.Screen {
  static final String KEYS =
      "Space pause   Right step   M method   T temporal   L loss map   R restart   Q quit";

  private static final int MIN_WIDTH = 704;

  private final JFrame frame;
  private final VideoPanel video = new VideoPanel();
  private final JLabel status = label(" ", Color.WHITE);
  private final Controls controls;
  private final List<Concealer> methods;
  private final boolean restartable;

  /** A slow screen skips pictures and does not queue them. */
  private final AtomicReference<@Nullable Shot> latest = new AtomicReference<>();

  private volatile boolean ended;
  private TemporalMethod chosenTemporal;
  private boolean overlay;

  PlayerWindow(
      String title,
      Controls controls,
      List<Concealer> methods,
      boolean restartable,
      Runnable quit) {
    this.controls = controls;
    this.methods = methods;
    this.restartable = restartable;
    DecoderOptions options = controls.options();
    chosenTemporal = isNone(concealer(options)) ? TemporalMethod.ADAPTIVE : options.temporal();
    JPanel bar = new JPanel(new GridLayout(2, 1, 0, 2));
    bar.setBackground(new Color(0x202124));
    bar.setBorder(BorderFactory.createEmptyBorder(6, 10, 6, 10));
    bar.add(status);
    bar.add(label(restartable ? KEYS : KEYS.replace("R restart   ", ""), new Color(0x9aa0a6)));
    frame = new JFrame(title + " - mend264");
    frame.add(video, BorderLayout.CENTER);
    frame.add(bar, BorderLayout.SOUTH);
    frame.addKeyListener(
        new KeyAdapter() {
          @Override
          public void keyPressed(KeyEvent key) {
            press(key, quit);
          }
        });
    frame.addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowClosing(WindowEvent event) {
            quit.run();
          }
        });
  }

  @Override
  public void show(Shot shot) {
    latest.set(shot);
    ended = false;
    SwingUtilities.invokeLater(this::refresh);
  }

  @Override
  public void showEnd() {
    ended = true;
    SwingUtilities.invokeLater(this::refresh);
  }

  void dispose() {
    SwingUtilities.invokeLater(frame::dispose);
  }

  private void press(KeyEvent key, Runnable quit) {
    int direction = key.isShiftDown() ? -1 : 1;
    switch (key.getKeyCode()) {
      case KeyEvent.VK_SPACE -> controls.togglePause();
      case KeyEvent.VK_RIGHT, KeyEvent.VK_PERIOD -> controls.step();
      case KeyEvent.VK_M -> switchMethod(direction);
      case KeyEvent.VK_T -> switchTemporal(direction);
      case KeyEvent.VK_L -> overlay = !overlay;
      case KeyEvent.VK_R -> {
        if (restartable) {
          controls.restart();
        }
      }
      case KeyEvent.VK_Q, KeyEvent.VK_ESCAPE -> quit.run();
      default -> {}
    }
    refresh();
  }

  /** As on the command line, {@code none} shows the bare losses, without temporal repair. */
  private void switchMethod(int direction) {
    DecoderOptions options = controls.options();
    int index = methods.stream().map(Concealer::name).toList().indexOf(concealer(options).name());
    Concealer next = methods.get(Math.floorMod(index + direction, methods.size()));
    controls.switchTo(
        options
            .withConcealer(next)
            .withTemporal(isNone(next) ? TemporalMethod.OFF : chosenTemporal));
  }

  private void switchTemporal(int direction) {
    List<TemporalMethod> all = List.of(TemporalMethod.values());
    DecoderOptions options = controls.options();
    chosenTemporal =
        all.get(Math.floorMod(all.indexOf(options.temporal()) + direction, all.size()));
    controls.switchTo(options.withTemporal(chosenTemporal));
  }

  private void refresh() {
    Shot shot = latest.get();
    if (shot == null) {
      return;
    }
    video.display(shot, overlay);
    status.setText(describe(shot));
    if (!frame.isDisplayable()) {
      Rectangle room = GraphicsEnvironment.getLocalGraphicsEnvironment().getMaximumWindowBounds();
      int width = Math.min(Math.max(shot.image().getWidth(), MIN_WIDTH), room.width * 9 / 10);
      video.setPreferredSize(video.fit(width, room.height * 4 / 5));
      frame.pack();
      frame.setLocationRelativeTo(null);
      frame.setVisible(true);
    }
  }

  private String describe(Shot shot) {
    DecoderOptions wanted = controls.options();
    String state = ended ? "Ended" : controls.isPaused() ? "Paused" : "Playing";
    DamageReport damage = shot.damage();
    String sound = damage.inheritsDamage() ? "inherits damage" : "sound";
    return (wanted.equals(shot.options()) ? state : "Switching")
        + ("   " + concealer(wanted).name() + ", temporal " + RepairOptions.name(wanted.temporal()))
        + ("   picture " + shot.index() + " (" + shot.type() + "): ")
        + (damage.isDamaged()
            ? Messages.count(damage.lossMap().lostCount(), "macroblock") + " lost"
            : sound);
  }

  private static Concealer concealer(DecoderOptions options) {
    return options.concealer().orElseGet(Concealers::balanced);
  }

  private static boolean isNone(Concealer method) {
    return method.name().equals("none");
  }

  private static JLabel label(String text, Color colour) {
    JLabel label = new JLabel(text);
    label.setForeground(colour);
    label.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 13));
    return label;
  }
}
