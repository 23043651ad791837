package io.mend264.codec.internal.output;

import io.mend264.codec.DamageReport;
import io.mend264.codec.DecodedPicture;
import io.mend264.codec.FieldOrder;
import io.mend264.codec.LossCause;
import io.mend264.codec.PictureType;
import io.mend264.codec.SliceInfo;
import io.mend264.codec.VideoFormat;
import io.mend264.codec.internal.judge.PictureFacts;
import io.mend264.codec.internal.judge.Reason;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.core.Frame;
import io.mend264.core.SampleFrame;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A picture from the moment it is parsed. The caller sees it only once it is complete. */
public final class OutputPicture implements DecodedPicture {
  private final AtomicReference<@Nullable FrameBuffer> buffer;
  private final PictureFacts facts;
  private final Format format;
  private final long decodeIndex;
  private final long time;
  private final PictureType type;
  private final List<SliceInfo> slices;
  private volatile List<CodedSlice> coded;
  private boolean reinterpreted;
  private long timestampUs;
  private FieldOrder fieldOrder;
  private @Nullable SampleFrame replacement;
  private volatile @Nullable Report report;

  /** Creates a picture that holds {@code frame} until it is closed. */
  public OutputPicture(
      FrameBuffer frame, PictureFacts facts, long decodeIndex, List<ReceivedSlice> parsed) {
    buffer = new AtomicReference<>(frame.retain());
    this.facts = facts;
    this.decodeIndex = decodeIndex;
    format = Format.of(facts.parameters().sps);
    time = frame.time();
    timestampUs = facts.timestampUs();
    fieldOrder = facts.fieldOrder();
    PictureType widest = parsed.isEmpty() ? PictureType.MISSING : PictureType.I;
    List<SliceInfo> summaries = new ArrayList<>(parsed.size());
    List<CodedSlice> units = new ArrayList<>(parsed.size());
    for (ReceivedSlice slice : parsed) {
      SliceHeader header = slice.source().header();
      units.add(slice.source());
      reinterpreted |= slice.faulty() || header.redundant || header.frameNum != facts.frameNum();
      summaries.add(slice.summary());
      widest = header.type.compareTo(widest) > 0 ? header.type : widest;
    }
    type = widest;
    slices = List.copyOf(summaries);
    coded = List.copyOf(units);
  }

  /** Returns the slices that were decoded, with the very units that were sent; none once closed. */
  public List<CodedSlice> codedSlices() {
    return coded;
  }

  /**
   * Returns whether the picture's own slices can be copied as they are: they are whole, and were
   * taken at their word. Its references may still be damaged.
   */
  public boolean isVerbatim() {
    return !reinterpreted && !slices.isEmpty() && !damage().isDamaged();
  }

  /**
   * Returns whether the picture's slices cover it, as far as that is known before it is decoded.
   */
  boolean isWhole() {
    Sps sps = facts.parameters().sps;
    return !reinterpreted
        && slices.stream().mapToInt(SliceInfo::macroblocks).sum() >= sps.macroblocks();
  }

  /** Says that another decoder would not make this picture of its slices. */
  public void markReinterpreted() {
    reinterpreted = true;
  }

  /**
   * Completes the picture. To the decode stage, a field or colour plane is a picture of its own.
   */
  public void complete(Report damage) {
    if (slices.isEmpty() || !damage.causes().containsKey(LossCause.MISSING_PICTURE)) {
      report = damage.withReason(facts.reason());
    } else if (facts.isField()) {
      report =
          damage
              .withCauseRenamed(LossCause.MISSING_PICTURE, LossCause.MISSING_FIELD)
              .withReason(Reason.LONE_FIELD.phrase());
    } else {
      report = damage.withCauseRenamed(LossCause.MISSING_PICTURE, LossCause.MISSING_SLICE);
    }
  }

  /** Returns the buffer, until the picture is closed. */
  public FrameBuffer buffer() {
    FrameBuffer held = buffer.get();
    if (held == null) {
      throw new IllegalStateException("the picture is closed; copy its frame to keep it");
    }
    return held;
  }

  /** Returns the facts of the frame, or of its first field. */
  public PictureFacts facts() {
    return facts;
  }

  /** Shows other samples, uncropped, in place of the buffer's, which may still be a reference. */
  public void replaceSamples(SampleFrame corrected) {
    replacement = corrected;
  }

  long time() {
    return time;
  }

  void setTimestampUs(long estimateUs) {
    timestampUs = estimateUs;
  }

  @Override
  public Frame frame() {
    return EightBitFrames.of(samples(), format);
  }

  @Override
  public SampleFrame samples() {
    SampleFrame own = buffer().samples.view;
    return (replacement == null ? own : replacement)
        .crop(format.cropLeft(), format.cropTop(), format.width(), format.height());
  }

  @Override
  public FieldOrder fieldOrder() {
    return fieldOrder;
  }

  /** A frame that was made up whole is taken to be like the one before it. */
  void inheritFieldOrder(OutputPicture before) {
    if (slices.isEmpty() && before.format.allowsFields()) {
      fieldOrder = before.fieldOrder;
    }
  }

  /** Returns a second hold on the samples, with the same place and time but no slices. */
  OutputPicture hold() {
    OutputPicture copy = new OutputPicture(buffer(), facts, decodeIndex, List.of());
    copy.timestampUs = timestampUs;
    copy.fieldOrder = fieldOrder;
    return copy;
  }

  @Override
  public VideoFormat format() {
    return format;
  }

  @Override
  public DamageReport damage() {
    return Objects.requireNonNull(report);
  }

  @Override
  public long timestampUs() {
    return timestampUs;
  }

  @Override
  public PictureType type() {
    return type;
  }

  @Override
  public boolean isIdr() {
    return facts.idr();
  }

  @Override
  public boolean isReference() {
    return facts.reference();
  }

  @Override
  public int frameNum() {
    return facts.frameNum();
  }

  @Override
  public int pictureOrderCount() {
    return facts.poc();
  }

  @Override
  public long decodeIndex() {
    return decodeIndex;
  }

  @Override
  public boolean usesCabac() {
    return facts.parameters().pps.cabac;
  }

  @Override
  public int sliceGroups() {
    return facts.parameters().pps.sliceGroups.count;
  }

  @Override
  public List<SliceInfo> slices() {
    return slices;
  }

  @Override
  public void close() {
    coded = List.of();
    replacement = null;
    FrameBuffer held = buffer.getAndSet(null);
    if (held != null) {
      held.release();
    }
  }
}
