package io.mend264.streams.internal.source;

import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.avi.AviDemuxer;
import io.mend264.streams.internal.capture.PcapDemuxer;
import io.mend264.streams.internal.capture.PcapngDemuxer;
import io.mend264.streams.internal.capture.RtpDumpDemuxer;
import io.mend264.streams.internal.flv.FlvDemuxer;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Demuxer;
import io.mend264.streams.internal.matroska.MatroskaDemuxer;
import io.mend264.streams.internal.mp4.Mp4Demuxer;
import io.mend264.streams.internal.mpeg.ProgramStreamDemuxer;
import io.mend264.streams.internal.mpeg.TransportStreamDemuxer;
import io.mend264.streams.internal.raw.AnnexBDemuxer;
import io.mend264.streams.internal.raw.LengthPrefixedDemuxer;
import io.mend264.streams.internal.raw.RecorderDemuxer;
import io.mend264.streams.internal.raw.SizedPictureDemuxer;
import io.mend264.streams.internal.raw.StartCodeSurvey;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.internal.sample.SampleSink;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Tells the kinds of input apart. One that begins properly is known by its first bytes, so a pipe
 * is not held up and only its own demuxer is loaded; any other is probed further.
 */
final class Formats {
  /** A format's name and its demuxer. */
  record Choice(String name, Demuxer demuxer) {}

  private static final int SIGNATURE = 32;
  private static final int PROBE = 512 << 10;

  /** A container whose first bytes are damaged still names itself within so many. */
  private static final int HEADER_PROBE = 4 << 10;

  private static final String ANNEX_B = "Annex B";
  private static final String RECORDER = "Annex B with recorder headers";
  private static final String MP4 = "MP4";
  private static final String FLV = "FLV";
  private static final String AVI = "AVI";
  private static final String MATROSKA = "Matroska";
  private static final String TRANSPORT_STREAM = "MPEG-TS";

  private Formats() {}

  static Choice choose(ByteInput input, SampleSink sink) throws IOException {
    if (!input.request(1)) {
      throw new UnusableStreamException("the input is empty; check that it was copied whole");
    }
    input.request(SIGNATURE);
    Choice choice = bySignature(input, sink);
    if (choice != null) {
      return choice;
    }
    ForeignFiles.refuseContainers(input);
    skipZeros(input);
    return byProbing(input, input.upTo(PROBE), sink);
  }

  private static @Nullable Choice bySignature(ByteInput input, SampleSink sink) throws IOException {
    if (beginsAnnexB(input.array(), input.start(), input.end())) {
      return new Choice(ANNEX_B, new AnnexBDemuxer(input, sink));
    }
    if (FlvDemuxer.hasSignature(input)) {
      return new Choice(FLV, new FlvDemuxer(input, sink));
    }
    if (AviDemuxer.hasSignature(input)) {
      return new Choice(AVI, new AviDemuxer(input, sink));
    }
    for (String box : new String[] {"ftyp", "moov", "mdat", "styp", "moof", "free", "wide"}) {
      if (input.hasTag(4, box) && (input.u8(0) == 0 || box.equals("mdat"))) {
        return new Choice(MP4, new Mp4Demuxer(input, sink));
      }
    }
    int magic = input.available() < 4 ? 0 : (int) input.bigEndian(0, 4);
    return switch (magic) {
      case 0x1a45dfa3 -> new Choice(MATROSKA, new MatroskaDemuxer(input, sink));
      case 0xa1b2c3d4, 0xd4c3b2a1, 0xa1b23c4d, 0x4d3cb2a1 ->
          new Choice("pcap", new PcapDemuxer(input, sink));
      case 0x0a0d0d0a -> new Choice("pcapng", new PcapngDemuxer(input, sink));
      default ->
          input.u8(0) == 0x47
              ? named(
                  TRANSPORT_STREAM,
                  TransportStreamDemuxer.detect(input, input.upTo(HEADER_PROBE), sink))
              : named("RTP dump", RtpDumpDemuxer.detect(input, sink));
    };
  }

  /** Returns whether the bytes begin with an SPS, or with a delimiter and another start code. */
  private static boolean beginsAnnexB(byte[] data, int start, int end) {
    int unit = start + UnitShapes.startCodeSize(data, start, end);
    if (unit == start || !UnitShapes.isUnit(data, unit, end)) {
      return false;
    }
    return UnitShapes.isSps(data, unit, end)
        || (data[unit] == UnitShapes.DELIMITER
            && UnitShapes.startCodeSize(data, unit + 2, end) > 0);
  }

  /** Moves over the space that a recorder set aside, up to the zeros of a start code or length. */
  private static void skipZeros(ByteInput input) throws IOException {
    int zeros = 0;
    while (input.request(zeros + 1) && input.u8(zeros) == 0) {
      if (++zeros == HEADER_PROBE) {
        input.skip(zeros - SIGNATURE);
        zeros = SIGNATURE;
      }
    }
    if (input.available() == zeros) {
      throw new UnusableStreamException(
          "the input is empty but for zero bytes; the recording was never written to it");
    }
  }

  private static Choice byProbing(ByteInput input, int probe, SampleSink sink) throws IOException {
    Choice choice = named(TRANSPORT_STREAM, TransportStreamDemuxer.detect(input, probe, sink));
    if (choice != null) {
      return choice;
    }
    if (FlvDemuxer.holdsTags(input, probe)) {
      return new Choice(FLV, new FlvDemuxer(input, sink));
    }
    if (AviDemuxer.holdsChunks(input, probe)) {
      return new Choice(AVI, new AviDemuxer(input, sink));
    }
    StartCodeSurvey survey =
        new StartCodeSurvey(input.array(), input.start(), input.start() + probe);
    if (!survey.hasSps()) {
      ForeignFiles.refuseOthers(input, probe);
      if (input.find("mdat", HEADER_PROBE) >= 0 || input.find("mvhd", HEADER_PROBE) >= 0) {
        return new Choice(MP4, new Mp4Demuxer(input, sink));
      }
      if (input.find("V_MPEG4/ISO/AVC", HEADER_PROBE) >= 0) {
        return new Choice(MATROSKA, new MatroskaDemuxer(input, sink));
      }
    }
    // Lengths from 256 to 511 look like start codes, so they are ruled out first.
    choice = named("length-prefixed units", LengthPrefixedDemuxer.detect(input, probe, sink));
    if (choice == null) {
      survey.refuseOtherCodecs();
      choice = named("MPEG-PS", ProgramStreamDemuxer.detect(input, probe, sink));
    }
    if (choice != null) {
      return choice;
    }
    Demuxer recorded = RecorderDemuxer.detectKnown(input, probe, sink);
    recorded = recorded != null ? recorded : SizedPictureDemuxer.detect(input, probe, sink);
    if (recorded instanceof SizedPictureDemuxer) {
      return new Choice(RECORDER, recorded);
    }
    choice =
        named(RECORDER, recorded != null ? recorded : RecorderDemuxer.learn(input, probe, sink));
    if (choice == null) {
      sink.facts()
          .skipped(survey.leadingHeaderSize(), "they stand before the first header of the video");
    }
    input.skip(survey.leadingHeaderSize());
    return choice != null ? choice : new Choice(ANNEX_B, new AnnexBDemuxer(input, sink));
  }

  private static @Nullable Choice named(String name, @Nullable Demuxer demuxer) {
    return demuxer == null ? null : new Choice(name, demuxer);
  }
}
