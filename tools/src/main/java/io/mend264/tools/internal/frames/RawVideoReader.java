package io.mend264.tools.internal.frames;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.mend264.core.ChromaFormat;
import io.mend264.core.Frame;
import io.mend264.core.Plane;
import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.PixelFormat;
import io.mend264.tools.internal.common.Resampler;
import io.mend264.tools.internal.common.Size;
import io.mend264.tools.internal.common.VideoInfo;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads Y4M and headerless planes. A last picture that is cut short is left out, with a warning.
 */
final class RawVideoReader implements FrameSource {
  private static final String MAGIC = "YUV4MPEG2";
  private static final int MAX_LINE = 4096;
  private static final Pattern COLOUR_SPACE =
      Pattern.compile("(420|422|444|mono)(?:jpeg|mpeg2|paldv|p?(9|1[0-4]))?");

  private final InputStream in;
  private final String name;
  private final long length;
  private final Size size;
  private final PixelFormat format;
  private final VideoInfo info;
  private final boolean y4m;
  private long pictures;

  private RawVideoReader(
      InputStream in,
      String name,
      long length,
      Size size,
      PixelFormat format,
      VideoInfo info,
      boolean y4m) {
    this.in = in;
    this.name = name;
    this.length = length;
    this.size = size;
    this.format = format;
    this.info = info;
    this.y4m = y4m;
  }

  static boolean isY4m(byte[] head) {
    return new String(head, ISO_8859_1).startsWith(MAGIC);
  }

  /** The length is negative for a pipe. */
  static RawVideoReader planes(
      InputStream in, String name, long length, Size size, PixelFormat format) throws IOException {
    if (length >= 0 && length < format.bytes(size)) {
      throw new IOException(name + " is shorter than one " + size + " picture; check --size");
    }
    VideoInfo info = format.rgb() ? new VideoInfo(25, 1, 0, 0, true, 0) : VideoInfo.DEFAULT;
    return new RawVideoReader(in, name, length, size, format, info, false);
  }

  static RawVideoReader y4m(InputStream in, String name, long length) throws IOException {
    String header = line(in);
    Map<Character, String> fields = new HashMap<>();
    for (String field : header.substring(MAGIC.length()).strip().split(" +", -1)) {
      if (!field.isEmpty()) {
        fields.put(field.charAt(0), field.substring(1));
      }
    }
    PixelFormat format = formatOf(fields.getOrDefault('C', "420"), name);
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
    return new RawVideoReader(in, name, length, size, format, info, true);
  }

  private static PixelFormat formatOf(String colourSpace, String name) throws IOException {
    Matcher parts = COLOUR_SPACE.matcher(colourSpace);
    if (!parts.matches()) {
      throw new IOException(
          (name + " has the Y4M colour space " + colourSpace)
              + "; convert it to 4:2:0, 4:2:2 or 4:4:4 of at most 14 bits");
    }
    int depth = parts.group(2) == null ? 8 : Integer.parseInt(parts.group(2));
    ChromaFormat chroma =
        parts.group(1).equals("mono")
            ? ChromaFormat.MONOCHROME
            : ChromaFormat.valueOf("YUV" + parts.group(1));
    return new PixelFormat(chroma, depth, depth, false);
  }

  @Override
  public @Nullable Frame next() throws IOException {
    SampleFrame samples = nextSamples();
    if (samples == null) {
      return null;
    }
    return format.rgb()
        ? Resampler.convert(samples, format, PixelFormat.I420, true).toFrame()
        : samples.toFrame();
  }

  @Override
  public @Nullable SampleFrame nextSamples() throws IOException {
    in.mark(1);
    if (in.read() < 0) {
      return null;
    }
    in.reset();
    if (y4m) {
      String marker = line(in);
      if (!marker.startsWith("FRAME") && !"FRAME".startsWith(marker)) {
        throw new IOException(
            name + " has no FRAME marker before picture " + pictures + "; the Y4M file is broken");
      }
    }
    SamplePlane luma = plane(size.width(), size.height(), format.lumaDepth());
    SamplePlane cb = luma == null ? null : chroma();
    SamplePlane cr = cb == null ? null : chroma();
    if (luma == null || cb == null || cr == null) {
      Messages.warn(
          (name + " ends inside picture " + pictures + ", which is left out")
              + (y4m ? "" : "; check --size"));
      return null;
    }
    pictures++;
    return new SampleFrame(format.chroma(), luma, cb, cr);
  }

  @Override
  public VideoInfo info() {
    return info;
  }

  @Override
  public double progress() {
    return length <= 0 ? Double.NaN : Math.min(1, (double) pictures * format.bytes(size) / length);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private @Nullable SamplePlane chroma() throws IOException {
    int width = format.chroma().chromaWidth(size.width());
    int height = format.chroma().chromaHeight(size.height());
    if (format.chroma() != ChromaFormat.MONOCHROME) {
      return plane(width, height, format.chromaDepth());
    }
    SamplePlane neutral = SamplePlane.allocate(width, height, format.chromaDepth());
    neutral.fill(1 << (format.chromaDepth() - 1));
    return neutral;
  }

  /** The array grows as bytes arrive, so a header cannot claim memory that its file lacks. */
  private @Nullable SamplePlane plane(int width, int height, int depth) throws IOException {
    long wanted = (long) width * height * (format.isWide() ? 2 : 1);
    byte[] bytes = in.readNBytes((int) Math.min(wanted, Integer.MAX_VALUE));
    if (bytes.length < wanted) {
      return null;
    }
    if (!format.isWide()) {
      return SamplePlane.of(Plane.wrap(bytes, 0, width, width, height));
    }
    short[] samples = new short[width * height];
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer().get(samples);
    int allBits = 0;
    for (short sample : samples) {
      allBits |= sample;
    }
    if (allBits >>> depth != 0) {
      throw new IOException(
          (name + " is not " + format + ": picture " + pictures + " has larger samples; ")
              + (y4m ? "the Y4M file is broken" : "give its format with --pixel-format"));
    }
    return SamplePlane.wrap(samples, depth, 0, width, width, height);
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
