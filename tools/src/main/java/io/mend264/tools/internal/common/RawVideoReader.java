package io.mend264.tools.internal.common;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.mend264.core.Frame;
import io.mend264.core.Plane;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads Y4M and headerless I420. A last picture that is cut short is left out, with a warning. */
final class RawVideoReader implements FrameSource {
  private static final String MAGIC = "YUV4MPEG2";
  private static final int MAX_LINE = 4096;
  private static final List<String> COLOUR_SPACES =
      List.of("420", "420jpeg", "420mpeg2", "420paldv", "mono");

  private final InputStream in;
  private final String name;
  private final long length;
  private final Size size;
  private final VideoInfo info;
  private final Layout layout;
  private long pictures;

  private enum Layout {
    I420,
    Y4M,
    Y4M_MONO
  }

  private RawVideoReader(
      InputStream in, String name, long length, Size size, VideoInfo info, Layout layout) {
    this.in = in;
    this.name = name;
    this.length = length;
    this.size = size;
    this.info = info;
    this.layout = layout;
  }

  static boolean isY4m(byte[] head) {
    return new String(head, ISO_8859_1).startsWith(MAGIC);
  }

  /** The length is negative for a pipe. */
  static RawVideoReader i420(InputStream in, String name, long length, Size size)
      throws IOException {
    if (length >= 0 && length < size.i420Bytes()) {
      throw new IOException(name + " is shorter than one " + size + " picture; check --size");
    }
    return new RawVideoReader(in, name, length, size, VideoInfo.DEFAULT, Layout.I420);
  }

  static RawVideoReader y4m(InputStream in, String name, long length) throws IOException {
    String header = line(in);
    Map<Character, String> fields = new HashMap<>();
    for (String field : header.substring(MAGIC.length()).strip().split(" +", -1)) {
      if (!field.isEmpty()) {
        fields.put(field.charAt(0), field.substring(1));
      }
    }
    String colourSpace = fields.getOrDefault('C', "420");
    if (!COLOUR_SPACES.contains(colourSpace)) {
      throw new IOException(
          name + " has the Y4M colour space " + colourSpace + "; convert it to 8-bit 4:2:0");
    }
    Size size =
        new Size(number(fields.getOrDefault('W', "")), number(fields.getOrDefault('H', "")));
    if (!size.isUsable()) {
      throw new IOException(
          name + " has a broken Y4M header; W and H must be from 1 to " + Size.MAX_SIDE);
    }
    int[] rate = ratio(fields.getOrDefault('F', ""));
    int[] aspect = ratio(fields.getOrDefault('A', ""));
    VideoInfo info =
        new VideoInfo(
                25,
                1,
                aspect[0],
                aspect[1],
                header.contains("XCOLORRANGE=FULL"),
                VideoInfo.DEFAULT.matrix())
            .withRate(rate[0], rate[1]);
    Layout layout = colourSpace.equals("mono") ? Layout.Y4M_MONO : Layout.Y4M;
    return new RawVideoReader(in, name, length, size, info, layout);
  }

  @Override
  public @Nullable Frame next() throws IOException {
    in.mark(1);
    if (in.read() < 0) {
      return null;
    }
    in.reset();
    if (layout != Layout.I420) {
      String marker = line(in);
      if (!marker.startsWith("FRAME") && !"FRAME".startsWith(marker)) {
        throw new IOException(
            name + " has no FRAME marker before picture " + pictures + "; the Y4M file is broken");
      }
    }
    Plane luma = plane(size.width(), size.height());
    Plane cb = chroma();
    Plane cr = chroma();
    if (luma == null || cb == null || cr == null) {
      Messages.warn(
          name
              + " ends inside picture "
              + pictures
              + ", which is left out"
              + (layout == Layout.I420 ? "; check --size" : ""));
      return null;
    }
    pictures++;
    return new Frame(luma, cb, cr);
  }

  @Override
  public VideoInfo info() {
    return info;
  }

  @Override
  public double progress() {
    double bytes =
        layout == Layout.Y4M_MONO ? (double) size.width() * size.height() : size.i420Bytes();
    return length <= 0 ? Double.NaN : Math.min(1, pictures * bytes / length);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private @Nullable Plane chroma() throws IOException {
    int width = (size.width() + 1) / 2;
    int height = (size.height() + 1) / 2;
    if (layout != Layout.Y4M_MONO) {
      return plane(width, height);
    }
    Plane neutral = Plane.allocate(width, height);
    neutral.fill(128);
    return neutral;
  }

  /** The array grows as bytes arrive, so a header cannot claim memory that its file lacks. */
  private @Nullable Plane plane(int width, int height) throws IOException {
    byte[] samples = in.readNBytes(width * height);
    return samples.length < width * height ? null : Plane.wrap(samples, 0, width, width, height);
  }

  private static String line(InputStream in) throws IOException {
    StringBuilder text = new StringBuilder();
    for (int c = in.read(); c >= 0 && c != '\n' && text.length() < MAX_LINE; c = in.read()) {
      text.append((char) c);
    }
    return text.toString();
  }

  private static int[] ratio(String text) {
    int colon = text.indexOf(':');
    int first = number(text.substring(0, Math.max(colon, 0)));
    int second = number(text.substring(colon + 1));
    return first > 0 && second > 0 ? new int[] {first, second} : new int[2];
  }

  private static int number(String text) {
    return text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
  }
}
