package io.mend264.tools.internal.inspect;

import io.mend264.codec.DamageReport;
import io.mend264.codec.DecodedPicture;
import io.mend264.codec.LossCause;
import io.mend264.codec.NalUnit;
import io.mend264.codec.PictureType;
import io.mend264.codec.SliceInfo;
import io.mend264.codec.SliceInfo.Structure;
import io.mend264.codec.VideoFormat;
import io.mend264.core.LossMap;
import io.mend264.streams.UnitSource;
import io.mend264.streams.track.DisplayData;
import io.mend264.streams.track.MediaTrack;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.Runs;
import io.mend264.tools.internal.common.VideoInfo;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/** Words a stream's parameters, pictures and slices. */
final class Listing {
  private static final int MAX_RUNS = 6;
  private static final int PQ = 16;
  private static final int HLG = 18;

  private Listing() {}

  /** Returns the container, and a line for each track other than the video. */
  static String input(UnitSource source) throws IOException {
    StringBuilder text = new StringBuilder("Input:    " + source.format());
    source
        .frameRate()
        .ifPresent(rate -> text.append(", ").append(rate(rate.numerator(), rate.denominator())));
    source.display().creationTime().ifPresent(time -> text.append(", made ").append(time));
    for (MediaTrack track : source.tracks()) {
      if (track.kind() == MediaTrack.Kind.AUDIO) {
        text.append("\nAudio:    ").append(Messages.printable(track.codecName()));
        if (track.sampleRate() > 0) {
          text.append(
              ", " + track.sampleRate() + " Hz, " + Messages.count(track.channels(), "channel"));
        }
      }
    }
    return text.toString();
  }

  static String sequence(DecodedPicture picture, DisplayData display) {
    VideoFormat format = picture.format();
    LossMap grid = picture.damage().lossMap();
    return ("Sequence: " + format.width() + "x" + format.height())
        + (" (" + grid.columns() + "x" + grid.rows() + " macroblocks), ")
        + (samples(format) + (format.allowsFields() ? ", interlaced coding, " : ", "))
        + (profile(format.profile()) + ", level " + level(format.level()) + ", ")
        + Messages.count(format.referenceFrames(), "reference frame")
        + ("\nDisplay:  " + display(format, display));
  }

  private static String samples(VideoFormat format) {
    int luma = format.lumaBitDepth();
    int chroma = format.chromaBitDepth();
    return (format.isMonochrome() ? "monochrome" : format.chromaFormat().label())
        + (luma == chroma
            ? ", " + luma + "-bit"
            : ", " + luma + "-bit luma, " + chroma + "-bit chroma");
  }

  private static String display(VideoFormat format, DisplayData display) {
    VideoInfo info = VideoInfo.of(format, display);
    StringJoiner text = new StringJoiner(", ");
    text.add(
        format.frameRateNumerator() == 0
            ? "no stated rate"
            : rate(format.frameRateNumerator(), format.frameRateDenominator()));
    if (info.aspectWidth() > 0) {
      text.add("pixel aspect " + info.aspectWidth() + ":" + info.aspectHeight());
    }
    text.add(info.fullRange() ? "full range" : "video range").add(matrix(info.matrix()));
    int transfer =
        display.transfer() == DisplayData.UNSPECIFIED
            ? format.transferCharacteristics()
            : display.transfer();
    if (transfer == PQ || transfer == HLG) {
      text.add(transfer == PQ ? "PQ" : "HLG");
    }
    if (display.isMirrored()) {
      text.add("mirrored");
    }
    if (display.rotationDegrees() != 0) {
      text.add("turned " + display.rotationDegrees() + " degrees clockwise");
    }
    if (!display.edits().isEmpty()) {
      text.add("trimmed by an edit list");
    }
    return text.toString();
  }

  static String coding(DecodedPicture picture) {
    boolean separate = picture.slices().stream().anyMatch(slice -> slice.colourPlane().isPresent());
    return "Coding:   "
        + (picture.usesCabac() ? "CABAC" : "CAVLC")
        + (separate ? ", separate colour planes" : "")
        + (picture.sliceGroups() > 1
            ? ", FMO with " + picture.sliceGroups() + " slice groups"
            : "");
  }

  static String rate(int numerator, int denominator) {
    String rate = Messages.decimal((double) numerator / denominator, 3);
    return rate.replaceFirst("\\.?0+$", "") + " pictures/s";
  }

  static String heading() {
    return row(
        "picture",
        "time/s",
        "type",
        "fields",
        "frame_num",
        "POC",
        "slices",
        "bytes",
        "lost",
        "damage");
  }

  static String picture(long index, DecodedPicture picture) {
    boolean timed = picture.timestampUs() != NalUnit.NO_TIMESTAMP;
    return row(
        index,
        timed ? Messages.decimal(picture.timestampUs() / 1e6, 3) : "-",
        type(picture),
        fields(picture),
        picture.frameNum(),
        picture.pictureOrderCount(),
        picture.slices().size(),
        picture.slices().stream().mapToLong(SliceInfo::sizeBytes).sum(),
        picture.damage().lossMap().lostCount(),
        damage(picture.damage()));
  }

  /** Returns the order in which the fields are shown, and how they were coded. */
  private static String fields(DecodedPicture picture) {
    String order =
        switch (picture.fieldOrder()) {
          case PROGRESSIVE -> "";
          case TOP_FIRST -> "TFF";
          case BOTTOM_FIRST -> "BFF";
        };
    List<SliceInfo> slices = picture.slices();
    String coding =
        switch (slices.isEmpty() ? Structure.FRAME : slices.get(0).structure()) {
          case FRAME -> "";
          case MBAFF_FRAME -> " MBAFF";
          case TOP_FIELD, BOTTOM_FIELD -> " fields";
        };
    return order.isEmpty() && coding.isEmpty() ? "-" : (order + coding).strip();
  }

  static String slice(SliceInfo slice, boolean grouped) {
    return ("          slice "
            + (slice.isSwitching() ? "S" : "")
            + slice.type()
            + " at "
            + slice.firstMacroblock()
            + ": ")
        + (Messages.count(slice.macroblocks(), "macroblock") + ", QP " + slice.qp() + ", ")
        + Messages.count(slice.sizeBytes(), "byte")
        + (slice.isPartitioned() ? " in data partitions" : "")
        + (slice.structure() == Structure.TOP_FIELD ? ", top field" : "")
        + (slice.structure() == Structure.BOTTOM_FIELD ? ", bottom field" : "")
        + (slice.colourPlane().isPresent()
            ? ", colour plane " + slice.colourPlane().getAsInt()
            : "")
        + (grouped ? ", group " + slice.sliceGroup() : "")
        + (slice.fault().isEmpty() ? "" : "; " + slice.fault());
  }

  /** Draws one character for each macroblock. */
  static String map(LossMap map) {
    StringJoiner rows = new StringJoiner("\n");
    for (int row = 0; row < map.rows(); row++) {
      StringBuilder line = new StringBuilder("          ");
      for (int column = 0; column < map.columns(); column++) {
        line.append(map.isLost(column, row) ? '#' : '.');
      }
      rows.add(line);
    }
    return rows.toString();
  }

  private static String row(Object... cells) {
    return String.format(Locale.ROOT, "%7s %9s  %-7s %-10s %9s %6s %6s %9s %5s  %s", cells)
        .stripTrailing();
  }

  private static String type(DecodedPicture picture) {
    if (picture.type() == PictureType.MISSING) {
      return "missing";
    }
    if (picture.isIdr()) {
      return "IDR";
    }
    boolean switching = picture.slices().stream().anyMatch(SliceInfo::isSwitching);
    String type = (switching ? "S" : "") + picture.type();
    return picture.isReference() ? type : type.toLowerCase(Locale.ROOT);
  }

  private static String damage(DamageReport damage) {
    StringJoiner text = new StringJoiner("; ");
    for (Map.Entry<LossCause, LossMap> entry : new TreeMap<>(damage.causes()).entrySet()) {
      List<Runs.Run> runs = Runs.of(entry.getValue());
      StringJoiner list = new StringJoiner(", ", Messages.name(entry.getKey()) + " ", "");
      runs.stream().limit(MAX_RUNS).forEach(run -> list.add(run.toString()));
      text.add(list + (runs.size() > MAX_RUNS ? " and " + (runs.size() - MAX_RUNS) + " more" : ""));
    }
    if (!damage.corrected().isEmpty()) {
      text.add(damage.corrected().lostCount() + " corrected");
    }
    if (!damage.reason().isEmpty()) {
      text.add(damage.reason());
    }
    if (damage.inheritsDamage()) {
      text.add("inherited");
    }
    return text.toString();
  }

  private static String profile(int profile) {
    return switch (profile) {
      case 44 -> "CAVLC 4:4:4 Intra profile";
      case 110 -> "High 10 profile";
      case 122 -> "High 4:2:2 profile";
      case 244 -> "High 4:4:4 Predictive profile";
      case 66 -> "Baseline profile";
      case 77 -> "Main profile";
      case 88 -> "Extended profile";
      case 100 -> "High profile";
      default -> "profile " + profile;
    };
  }

  private static String level(int level) {
    return level == 9 ? "1b" : level / 10 + "." + level % 10;
  }

  private static String matrix(int coefficients) {
    return switch (coefficients) {
      case 0 -> "RGB";
      case 1 -> "BT.709";
      case 8 -> "YCgCo";
      case 2 -> "no stated matrix";
      case 5, 6 -> "BT.601";
      case 9, 10 -> "BT.2020";
      default -> "matrix " + coefficients;
    };
  }
}
