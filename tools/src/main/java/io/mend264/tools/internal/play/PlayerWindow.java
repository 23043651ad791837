package io.mend264.tools.internal.play;

import io.mend264.codec.DamageReport;
import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalUnit;
import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import io.mend264.core.TemporalMethod;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.RepairOptions;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.GraphicsEnvironment;
import java.awt.GridLayout;
import java.awt.Rectangle;
import java.awt.event.KeyAdapter;
import java.awt.event.KeyEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicReference;
import javax.swing.BorderFactory;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.SwingUtilities;
import javax.swing.Timer;
import org.jspecify.annotations.Nullable;

/** The window and its keys. Make it on the event thread; show pictures from any. */
final class PlayerWindow implements Playback.Screen {
  static final String KEYS =
      "Space pause   Right step   M method   T temporal   L loss map   Q quit";
  static final String SEEK_KEYS =
      "Left step back   Up, Down 10 seconds   D next damage   R restart";

  private static final long JUMP_US = 10_000_000;
  private static final int REPAINT_MS = 250;

  private static final int MIN_WIDTH = 704;

  private final JFrame frame;
  private final VideoPanel video = new VideoPanel();
  private final JLabel status = label(" ", Color.WHITE);
  private final Controls controls;
  private final List<Concealer> methods;
  private final DamageMap damageMap;
  private final @Nullable SeekBar seekBar;
  private final Timer repaints = new Timer(REPAINT_MS, event -> refreshPosition());
  private long firstUs = NalUnit.NO_TIMESTAMP;

  /** A slow screen skips pictures and does not queue them. */
  private final AtomicReference<@Nullable Shot> latest = new AtomicReference<>();

  private volatile boolean ended;
  private TemporalMethod chosenTemporal;
  private boolean overlay;

  /** Creates the window, with a seek bar if there is a map of a file. */
  PlayerWindow(
      String title,
      Controls controls,
      List<Concealer> methods,
      @Nullable DamageMap map,
      Runnable quit) {
    this.controls = controls;
    this.methods = methods;
    damageMap = map == null ? new DamageMap() : map;
    seekBar = map == null ? null : new SeekBar(map, controls::seek);
    DecoderOptions options = controls.options();
    chosenTemporal = isNone(concealer(options)) ? TemporalMethod.ADAPTIVE : options.temporal();
    JPanel bar = new JPanel(new GridLayout(0, 1, 0, 2));
    bar.setBackground(new Color(0x202124));
    bar.setBorder(BorderFactory.createEmptyBorder(6, 10, 6, 10));
    if (seekBar != null) {
      bar.add(seekBar);
      repaints.start();
    }
    bar.add(status);
    bar.add(label(KEYS, new Color(0x9aa0a6)));
    if (seekBar != null) {
      bar.add(label(SEEK_KEYS, new Color(0x9aa0a6)));
    }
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
    SwingUtilities.invokeLater(repaints::stop);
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
      case KeyEvent.VK_Q, KeyEvent.VK_ESCAPE -> quit.run();
      default -> pressToSeek(key.getKeyCode(), direction);
    }
    refresh();
  }

  private void pressToSeek(int key, int direction) {
    Shot shot = latest.get();
    if (seekBar == null || shot == null) {
      return;
    }
    switch (key) {
      case KeyEvent.VK_LEFT, KeyEvent.VK_COMMA -> controls.stepBack(shot.timeUs());
      case KeyEvent.VK_UP -> controls.seek(shot.timeUs() + JUMP_US);
      case KeyEvent.VK_DOWN -> controls.seek(shot.timeUs() - JUMP_US);
      case KeyEvent.VK_D ->
          damageMap.nearestDamage(shot.timeUs(), direction).ifPresent(controls::seek);
      case KeyEvent.VK_R, KeyEvent.VK_HOME -> controls.seek(Long.MIN_VALUE);
      default -> {}
    }
  }

  private void refreshPosition() {
    Shot shot = latest.get();
    if (shot != null) {
      firstUs = firstUs == NalUnit.NO_TIMESTAMP ? shot.timeUs() : firstUs;
      status.setText(describe(shot));
      if (seekBar != null) {
        seekBar.setPositionUs(shot.timeUs());
      }
    }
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
    refreshPosition();
    if (!frame.isDisplayable()) {
      Rectangle room = GraphicsEnvironment.getLocalGraphicsEnvironment().getMaximumWindowBounds();
      int width = Math.min(Math.max(shot.image().getWidth(), MIN_WIDTH), room.width * 9 / 10);
      video.setPreferredSize(new Dimension(width, video.fit(width, room.height * 3 / 4).height));
      frame.pack();
      frame.setLocationRelativeTo(null);
      frame.setVisible(true);
    }
  }

  private String describe(Shot shot) {
    DecoderOptions wanted = controls.options();
    String state = ended ? "Ended" : controls.isPaused() ? "Paused" : "Playing";
    DamageReport damage = shot.damage();
    String unlost =
        damage.isDamaged() ? "corrected" : damage.inheritsDamage() ? "inherits damage" : "intact";
    long durationUs = damageMap.durationUs();
    String time =
        durationUs > 0
            ? clock(shot.timeUs() - damageMap.startUs()) + " of " + clock(durationUs)
            : clock(shot.timeUs() - firstUs);
    return (wanted.equals(shot.options()) ? state : "Switching")
        + ("   " + concealer(wanted).name() + ", temporal " + RepairOptions.name(wanted.temporal()))
        + ("   " + time + " (" + shot.type() + "): ")
        + (damage.lossMap().lostCount() > 0
            ? Messages.count(damage.lossMap().lostCount(), "macroblock") + " lost"
            : unlost);
  }

  private static String clock(long timeUs) {
    long ms = Math.max(0, timeUs) / 1000;
    String seconds =
        String.format(Locale.ROOT, "%02d:%02d.%03d", ms / 60_000 % 60, ms / 1000 % 60, ms % 1000);
    return ms < 3_600_000 ? seconds : ms / 3_600_000 + ":" + seconds;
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
