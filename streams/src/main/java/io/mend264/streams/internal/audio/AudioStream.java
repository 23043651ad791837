package io.mend264.streams.internal.audio;

import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a stream of self-describing audio frames, pushed in pieces of any size, into samples.
 *
 * <p>A timestamp belongs to the first frame that begins after it, and the following frames count on
 * from there. The frames that follow a loss wait for the next timestamp and count back from it.
 */
public final class AudioStream {
  private static final int MAX_WAITING = 256;

  /** A frame without its framing, and the track as it was coded then. */
  @SuppressWarnings("ArrayRecordComponent") // Frames are never compared.
  private record Frame(MediaTrack track, byte[] data, double durationUs, boolean suspect) {}

  /** A timestamp, and how many bytes of the stream came before it. */
  private record Mark(long offset, long timeUs) {}

  private final SampleSink sink;
  private final Framing framing;
  private final Latm latm = new Latm();
  private final Deque<Mark> marks = new ArrayDeque<>();
  private final List<Frame> waiting = new ArrayList<>();
  private MediaTrack track;
  private byte[] aacConfiguration = new byte[0];
  private @Nullable TrackOutput output;
  private byte[] buffer = new byte[4 << 10];
  private int length;
  private long consumed;
  private boolean inStep;
  private boolean started;
  private double timeUs = Double.NaN;
  private int pendingFlags;

  /** Writes to a track with the id, language and timescale of {@code identity}. */
  public AudioStream(SampleSink sink, MediaTrack identity, Framing framing) {
    this.sink = sink;
    this.track = identity;
    this.framing = framing;
  }

  /** Gives the time of the first frame that begins in the next bytes. */
  public void setTimeUs(long nextUs) {
    if (!marks.isEmpty() && marks.getLast().offset == consumed + length) {
      marks.removeLast();
    }
    marks.add(new Mark(consumed + length, nextUs));
  }

  /** Returns whether the next frame's time follows from what has been given. */
  public boolean knowsTime() {
    return !Double.isNaN(timeUs) || !marks.isEmpty();
  }

  /** Sets flags of {@link MediaSample} on the next sample. */
  public void mark(int flags) {
    pendingFlags |= flags;
  }

  /** Takes the bytes from {@code from} up to {@code to}. */
  public void push(byte[] data, int from, int to) {
    if (length + to - from > buffer.length) {
      buffer = Arrays.copyOf(buffer, 2 * (length + to - from));
    }
    System.arraycopy(data, from, buffer, length, to - from);
    length += to - from;
    cut(false);
  }

  /** Says that bytes are missing here. */
  public void signalLoss() {
    end();
    pendingFlags |= MediaSample.AFTER_LOSS;
  }

  /** Hands over all whole frames, and forgets the time. */
  public void end() {
    cut(true);
    skip(length);
    consumed += length;
    length = 0;
    marks.clear();
    loseStep();
  }

  /** A frame is believed if another follows it, so that one with a hole in it is not. */
  private void cut(boolean last) {
    int at = 0;
    int skipped = 0;
    while (length - at >= FrameHeader.SIZE) {
      FrameHeader header = framing.headerAt(buffer, at);
      int end = header == null ? at : endWithAdditions(at + header.size());
      boolean seesNext = length - end >= FrameHeader.SIZE;
      if (!seesNext && !last) {
        break;
      }
      boolean followed = seesNext && framing.headerAt(buffer, end) != null;
      boolean stamped =
          end <= length && (!marks.isEmpty() && marks.getFirst().offset == consumed + at);
      if (header != null
          && header.samples() > 0
          && end <= length
          && (followed || inStep || stamped)) {
        readFrame(header, at, end, !followed);
        at = end;
      } else {
        // Zeros between frames are padding.
        skipped += buffer[at] == 0 ? 0 : 1;
        loseStep();
        at++;
      }
    }
    skip(skipped);
    System.arraycopy(buffer, at, buffer, 0, length - at);
    length -= at;
    consumed += at;
    while (marks.size() > MAX_WAITING) {
      marks.removeFirst();
    }
  }

  /** Returns where a frame ends together with the E-AC-3 substreams that add to it. */
  private int endWithAdditions(int frameEnd) {
    int end = frameEnd;
    for (int count = 0; count < 16 && length - end >= FrameHeader.SIZE; count++) {
      FrameHeader next = framing.headerAt(buffer, end);
      if (next == null || next.samples() > 0) {
        break;
      }
      end += next.size();
    }
    return end;
  }

  private void skip(int bytes) {
    if (bytes > 0 && started) {
      sink.facts().skipped(bytes, "they are audio, but no whole frame of it");
      pendingFlags |= MediaSample.AFTER_LOSS;
    }
  }

  private void loseStep() {
    inStep = false;
    timeUs = Double.NaN;
    if (!waiting.isEmpty()) {
      sink.facts().lostAudio(waiting.size(), "their time is not known");
      waiting.clear();
    }
  }

  private void readFrame(FrameHeader header, int at, int end, boolean suspect) {
    inStep = true;
    while (!marks.isEmpty() && marks.getFirst().offset <= consumed + at) {
      timeUs = (double) marks.removeFirst().timeUs;
    }
    if (!Double.isNaN(timeUs) && !waiting.isEmpty()) {
      timeUs -= waiting.stream().mapToDouble(Frame::durationUs).sum();
      waiting.forEach(this::write);
      waiting.clear();
    }
    switch (framing) {
      case ADTS -> readAdts(header, at, end, suspect);
      case LATM -> {
        List<byte[]> frames = latm.unpack(buffer, at + 3, end);
        frames.forEach(frame -> addAac(latm.configuration(), frame, suspect));
        if (frames.isEmpty()) {
          skip(end - at);
          timeUs = Double.NaN;
        }
      }
      default -> {
        // An AC-3 frame with additions is the core of E-AC-3.
        TrackCodec codec = end - at > header.size() ? TrackCodec.EAC3 : header.codec();
        if (codec != track.codec()
            || header.sampleRate() != track.sampleRate()
            || header.channels() != track.channels()) {
          track =
              TrackOutput.recoded(
                  track, new FrameHeader(codec, 0, 0, header.sampleRate(), header.channels()));
        }
        add(new Frame(track, Arrays.copyOfRange(buffer, at, end), header.durationUs(), suspect));
      }
    }
  }

  private void readAdts(FrameHeader header, int at, int end, boolean suspect) {
    int objectType = (u8(buffer, at + 2) >> 6) + 1;
    byte[] configuration =
        AacConfig.bytes(objectType, (buffer[at + 2] >> 2) & 0xf, header.channels());
    int blocks = header.samples() / 1024;
    int checkSize = (buffer[at + 1] & 1) == 0 ? 2 : 0;
    int from = Math.min(end, at + 7 + checkSize * blocks);
    AacFrames frames = blocks > 1 ? AacFrames.of(configuration) : null;
    for (int i = 0; i < blocks; i++) {
      int size = blocks == 1 ? end - from : frames == null ? -1 : frames.sizeAt(buffer, from, end);
      if (size <= 0) {
        skip(end - from);
        timeUs = Double.NaN;
        return;
      }
      addAac(configuration, Arrays.copyOfRange(buffer, from, from + size), suspect);
      from = Math.min(end, from + size + checkSize);
    }
  }

  private void addAac(byte[] configuration, byte[] frame, boolean suspect) {
    if (!Arrays.equals(configuration, aacConfiguration)) {
      aacConfiguration = configuration;
      FrameHeader plain = new FrameHeader(TrackCodec.AAC, 0, 0, 0, 0);
      track = AacConfig.describe(TrackOutput.recoded(track, plain), configuration);
    }
    add(new Frame(track, frame, AacConfig.parse(configuration).frameUs(), suspect));
  }

  private void add(Frame frame) {
    if (!Double.isNaN(timeUs)) {
      write(frame);
    } else if (waiting.size() < MAX_WAITING) {
      waiting.add(frame);
    } else {
      loseStep();
    }
  }

  private void write(Frame frame) {
    TrackOutput out = output != null ? output : new TrackOutput(sink, frame.track);
    output = out;
    if (out.track() != frame.track) {
      out.redeclare(frame.track);
    }
    started = true;
    out.mark(pendingFlags);
    pendingFlags = 0;
    out.write(
        MediaSample.of(frame.track, frame.data, Math.round(timeUs), Math.round(frame.durationUs)),
        frame.suspect);
    timeUs += frame.durationUs;
  }
}
