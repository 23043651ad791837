package io.mend264.codec;

import io.mend264.codec.internal.picture.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Writes a {@link TinyStream} from a line of text, one word for each picture in decoding order.
 *
 * <p>A word is a type and {@code frame_num}: {@code D} for IDR, {@code I}, {@code P} and {@code B},
 * in lower case if the picture is no reference. {@code P1-9} is a run of pictures. Then may follow
 * {@code /6} for the order count, {@code ^} or {@code _} for a top or bottom field, {@code @3} for
 * a time in frames, and {@code !} or {@code !2} for a loss before it, uncounted or of two packets.
 * The count defaults to twice the number, and a bare {@code @} to half the count. Each picture is
 * flat, and its luma is its count. The words {@code SETS} and {@code END} are those units.
 */
public final class StreamScript {
  /** The time from one frame to the next. */
  public static final long FRAME_US = 40_000;

  private static final Pattern WORD =
      Pattern.compile("([DIPBpb])(\\d+)(?:-(\\d+))?(?:/(\\d+))?([_^])?(@\\d*)?(!\\d*)?");

  private final TinyStream stream = new TinyStream();
  private int idrPictures;

  /**
   * Starts a stream with 16 values of {@code frame_num} and order counts of type 2.
   *
   * @param options any of {@code poc0}, {@code wide} (256 values), {@code gaps}, {@code fields} and
   *     {@code unordered} (the SPS states that nothing is reordered)
   */
  public StreamScript(String options) {
    stream.pocType = options.contains("poc0") ? 0 : 2;
    stream.log2MaxFrameNum = options.contains("wide") ? 8 : 4;
    stream.gapsAllowed = options.contains("gaps");
    stream.fields = options.contains("fields");
    stream.reorderFrames = options.contains("unordered") ? 0 : -1;
  }

  /** Returns the stream's SPS and PPS. */
  public List<NalUnit> parameterSets() {
    return stream.with();
  }

  /** Returns the units of some words. */
  public List<NalUnit> units(String words) {
    List<NalUnit> units = new ArrayList<>();
    for (String word : words.trim().split(" +", -1)) {
      switch (word) {
        case "" -> {}
        case "SETS" -> units.addAll(parameterSets());
        case "END" -> units.add(NalUnit.of(new byte[] {10}));
        default -> addPictures(word, units);
      }
    }
    return units;
  }

  private void addPictures(String word, List<NalUnit> units) {
    Matcher parts = WORD.matcher(word);
    if (!parts.matches()) {
      throw new IllegalArgumentException(word);
    }
    int first = Integer.parseInt(parts.group(2));
    int last = parts.group(3) == null ? first : Integer.parseInt(parts.group(3));
    for (int number = first; number <= last; number++) {
      int poc =
          parts.group(4) == null
              ? 2 * number + ("_".equals(parts.group(5)) ? 1 : 0)
              : Integer.parseInt(parts.group(4)) + 2 * (number - first);
      TinyStream.Slice slice = slice(parts.group(1).charAt(0), number).poc(poc);
      slice =
          parts.group(5) == null
              ? slice.frame()
              : parts.group(5).equals("_") ? slice.bottom() : slice;
      NalUnit unit = slice.flat(poc & 0xff);
      String time = parts.group(6);
      if (time != null) {
        unit =
            unit.withTimestampUs(
                FRAME_US
                    * (time.length() == 1
                        ? poc / 2
                        : Long.parseLong(time.substring(1)) + number - first));
      }
      String loss = parts.group(7);
      if (loss != null && number == first) {
        unit =
            loss.length() == 1
                ? unit.markAfterLoss()
                : unit.markAfterLoss(Integer.parseInt(loss.substring(1)));
      }
      units.add(unit);
    }
  }

  private TinyStream.Slice slice(char type, int number) {
    return switch (type) {
      case 'D' -> stream.new Slice(2, number, true).id(idrPictures++);
      case 'I' -> stream.intra(number);
      case 'P' -> stream.predicted(number);
      case 'p' -> stream.predicted(number).disposable();
      case 'B' -> stream.new Slice(1, number, false);
      default -> stream.bipredicted(number);
    };
  }
}
