package io.mend264.streams.internal.flv;

import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.MediaClock;
import io.mend264.streams.internal.io.Refusals;
import io.mend264.streams.internal.io.RestartableDemuxer;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.SampleSink;
import java.io.IOException;

/**
 * Reads the tags of an FLV file. After damage it goes on at the next tag that its size confirms.
 */
public final class FlvDemuxer implements RestartableDemuxer {
  private static final String SIGNATURE = "FLV\1";
  private static final int FILE_HEADER = 9;
  private static final int TAG_HEADER = 11;

  /** After each tag its size stands once more. */
  private static final int TRAILER = 4;

  private static final int AUDIO = 8;
  private static final int VIDEO = 9;
  private static final int SCRIPT = 18;
  private static final int ENCRYPTED = 0x20;
  private static final int SEARCH_STEP = 64 << 10;

  private final ByteInput input;
  private final InputFacts facts;
  private final FlvVideo video;
  private final FlvAudio audio;
  private boolean afterDamage;

  /** Reads from the input's position. */
  public FlvDemuxer(ByteInput input, SampleSink sink) {
    this.input = input;
    this.facts = sink.facts();
    MediaClock clock = new MediaClock(Integer.SIZE, 1000);
    this.video = new FlvVideo(sink, clock);
    this.audio = new FlvAudio(sink, clock);
  }

  /** Returns whether the input begins with the signature. */
  public static boolean hasSignature(ByteInput input) {
    return input.hasTag(0, SIGNATURE);
  }

  /** Returns whether the next {@code probe} bytes hold three tags in a row. */
  public static boolean holdsTags(ByteInput input, int probe) {
    for (int start = 0; start < probe; start++) {
      int at = start;
      int tags = 0;
      while (tags < 3
          && at + TAG_HEADER <= probe
          && isHeader(input, at)
          && at + size(input, at) + TRAILER <= probe
          && input.bigEndian(at + size(input, at), TRAILER) == size(input, at)) {
        at += size(input, at) + TRAILER;
        tags++;
      }
      if (tags == 3) {
        return true;
      }
    }
    return false;
  }

  private static boolean isHeader(ByteInput input, int at) {
    int type = input.u8(at) & ~ENCRYPTED;
    return (type == AUDIO || type == VIDEO || type == SCRIPT) && input.bigEndian(at + 8, 3) == 0;
  }

  private static int size(ByteInput input, int at) {
    return TAG_HEADER + (int) input.bigEndian(at + 1, 3);
  }

  @Override
  public boolean advance() throws IOException {
    if (!input.request(TAG_HEADER)) {
      if (!input.isZeros(0, input.available())) {
        facts.cutOff(0, "the file ends inside a tag");
      }
      audio.end();
      return false;
    }
    if (hasSignature(input)) {
      // Files that were joined, and recordings of a stream that restarted, have it again.
      input.skip(FILE_HEADER + TRAILER);
    } else if (isHeader(input, 0)) {
      readTag();
    } else {
      int found = search(1, input.upTo(SEARCH_STEP));
      boolean padding = input.isZeros(0, found) && !input.request(found + 1);
      facts.skipped(padding ? 0 : found, "they are not FLV tags");
      input.skip(found);
      signalLoss();
    }
    return true;
  }

  private void readTag() throws IOException {
    int claimed = size(input, 0);
    // Some writers get the trailer wrong in every tag.
    boolean fits =
        isConfirmed(0)
            || begins(claimed + TRAILER)
            || input.available() == claimed
            || input.available() == claimed + TRAILER;
    int end = fits ? claimed : search(TAG_HEADER, input.upTo(claimed));
    if (end < claimed) {
      facts.cutOff(
          input.request(end + 1) ? 0 : claimed - end,
          input.request(end + 1)
              ? "a tag is shorter than its size says"
              : "the file ends inside a tag");
    }
    if ((input.u8(0) & ENCRYPTED) != 0 && fits && !video.hasBegun()) {
      throw Refusals.encrypted();
    }
    long timeMs = input.bigEndian(4, 3) | ((long) input.u8(7) << 24);
    int from = input.start() + TAG_HEADER;
    int to = input.start() + end;
    if (input.u8(0) == VIDEO) {
      video.read(input.array(), from, to, timeMs, input.position());
    } else if (input.u8(0) == AUDIO && end == claimed) {
      audio.read(input.array(), from, to, timeMs, afterDamage || !fits);
    } else if (input.u8(0) != SCRIPT) {
      facts.skipped(end, "they are a damaged tag");
    }
    afterDamage = false;
    input.skip(end < claimed ? end : fits ? end + TRAILER : search(end, input.upTo(end + TRAILER)));
  }

  private void signalLoss() {
    afterDamage = true;
    video.signalLoss();
    audio.signalLoss();
  }

  private boolean begins(int at) throws IOException {
    return input.request(at + TAG_HEADER) && (isHeader(input, at) || input.hasTag(at, SIGNATURE));
  }

  private boolean isConfirmed(int at) throws IOException {
    int size = size(input, at);
    return input.request(at + size + TRAILER) && input.bigEndian(at + size, TRAILER) == size;
  }

  /** Returns the offset of the first credible tag in a range, or else the range's end. */
  private int search(int from, int to) throws IOException {
    for (int at = from; at < to; at++) {
      if (begins(at)
          && (input.hasTag(at, SIGNATURE + "\5\0\0\0\11")
              || (size(input, at) > TAG_HEADER
                  && isHeader(input, at)
                  && (isConfirmed(at) || begins(at + size(input, at) + TRAILER))))) {
        return at;
      }
    }
    return to;
  }

  @Override
  public void restartAt(long position) throws IOException {
    input.seek(position);
    audio.end();
    video.restartAt(position);
  }
}
