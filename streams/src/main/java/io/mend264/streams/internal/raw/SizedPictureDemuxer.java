package io.mend264.streams.internal.raw;

import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.io.Demuxer;
import io.mend264.streams.internal.io.RestartableDemuxer;
import io.mend264.streams.internal.sample.SampleSink;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Reads an Annex B stream with a header before each picture that has no constant bytes but states
 * the picture's size, as dumps of a screen mirror's or a camera's socket have. The header's form is
 * learnt from the first pictures.
 */
public final class SizedPictureDemuxer implements RestartableDemuxer {
  private static final int MAX_HEADER = 64;
  private static final int MAX_CANDIDATES = 8;
  private static final int CONVINCING_LINKS = 4;
  private static final int SEARCH_STEP = 64 << 10;

  /** The header of scrcpy has two flags and a time in microseconds before the size. */
  private static final Form SCRCPY = new Form(12, 4, false, 0);

  private static final long MAX_STEP_US = 60_000_000;

  /**
   * The form of a header.
   *
   * @param size its bytes
   * @param distance from the start of its four-byte size to its end
   * @param littleEndian whether the size's low byte comes first
   * @param counted the bytes of the header that the size includes
   */
  private record Form(int size, int distance, boolean littleEndian, int counted) {
    long pictureSize(byte[] data, int picture) {
      return new LengthField(4, littleEndian).read(data, picture - distance) - counted;
    }

    /** Returns the index of the picture after one, or -1 if none begins there. */
    int next(byte[] data, int picture, int end) {
      long length = pictureSize(data, picture);
      long next = picture + length + size;
      return length > 4 && next < end && beginsPicture(data, (int) next, end) ? (int) next : -1;
    }
  }

  private final ByteInput input;
  private final Form form;
  private final VideoAssembler video;
  private final boolean timed;
  private long originUs = -1;

  private SizedPictureDemuxer(ByteInput input, Form form, boolean timed, SampleSink sink) {
    this.input = input;
    this.form = form;
    this.timed = timed;
    this.video = new VideoAssembler(sink);
  }

  /** Returns a demuxer if the next {@code probe} bytes hold such headers, or else null. */
  public static @Nullable Demuxer detect(ByteInput input, int probe, SampleSink sink)
      throws IOException {
    byte[] data = input.array();
    int start = input.start();
    int end = start + probe;
    int at = UnitShapes.afterStartCode(data, start, end);
    for (int i = 0;
        i < MAX_CANDIDATES && at >= 0;
        i++, at = UnitShapes.afterStartCode(data, at, end)) {
      int picture = at - 4;
      Form form =
          picture > start && beginsPicture(data, picture, end)
              ? learn(data, Math.min(picture - start, MAX_HEADER), picture, end)
              : null;
      if (form != null) {
        boolean timed = form.equals(SCRCPY) && hasTimes(data, picture, end);
        if (i > 0) {
          sink.facts()
              .skipped(picture - form.size - start, "they stand before the first whole picture");
        }
        input.skip(picture - form.size - start);
        return new SizedPictureDemuxer(input, form, timed, sink);
      }
    }
    return null;
  }

  private static @Nullable Form learn(byte[] data, int room, int picture, int end) {
    for (int distance = 4; distance <= room; distance++) {
      for (int size = distance; size <= room; size++) {
        for (boolean littleEndian : new boolean[] {false, true}) {
          // A size that includes the header does not tell where that begins, but the file does.
          for (int counted : size == room ? new int[] {0, size} : new int[] {0}) {
            Form form = new Form(size, distance, littleEndian, counted);
            int at = picture;
            for (int links = 0; links < CONVINCING_LINKS && at >= 0; links++) {
              at = form.next(data, at, end);
            }
            if (at >= 0) {
              return form;
            }
          }
        }
      }
    }
    return null;
  }

  private static boolean beginsPicture(byte[] data, int at, int end) {
    int code = UnitShapes.startCodeSize(data, at, end);
    return code == 4 && UnitShapes.isUnit(data, at + code, end);
  }

  /** The first packet may be the parameter sets, which have no time. */
  private static boolean hasTimes(byte[] data, int first, int end) {
    int second = SCRCPY.next(data, first, end);
    long stepUs = timeUs(data, SCRCPY.next(data, second, end)) - timeUs(data, second);
    return stepUs >= 1000 && stepUs <= MAX_STEP_US;
  }

  private static long timeUs(byte[] data, int picture) {
    return Bytes.bigEndian(data, picture - SCRCPY.size + 1, 7);
  }

  @Override
  public boolean advance() throws IOException {
    if (!input.request(form.size + 6)) {
      pass(input.available());
      video.splitter().flush();
      return false;
    }
    if (!isHeader(0)) {
      pass(search(1, input.upTo(SEARCH_STEP)));
      return true;
    }
    int end = form.size + (int) form.pictureSize(input.array(), input.start() + form.size);
    end = isHeader(end) || input.available() == end ? end : search(form.size, input.upTo(end));
    int picture = input.start() + form.size;
    Stamp stamp = Stamp.NONE;
    if (timed && input.u8(0) < 0x80) {
      originUs = originUs < 0 ? timeUs(input.array(), picture) : originUs;
      stamp = Stamp.at(timeUs(input.array(), picture) - originUs);
    }
    video.beginPayload(stamp, input.array(), picture, input.end());
    input.skip(form.size);
    pass(end - form.size);
    return true;
  }

  private boolean isHeader(int at) throws IOException {
    input.request(at + form.size + 4 + UnitShapes.LOOK_AHEAD);
    int picture = input.start() + at + form.size;
    if (!beginsPicture(input.array(), picture, input.end())) {
      return false;
    }
    long size = form.pictureSize(input.array(), picture);
    return size > 4 && size <= video.splitter().unitLimit();
  }

  /** The end of a slice can pass for a size, so a header that is searched for must lead on. */
  private int search(int from, int to) throws IOException {
    for (int at = from; at < to; at++) {
      if (isHeader(at)
          && isHeader(
              at
                  + form.size
                  + (int) form.pictureSize(input.array(), input.start() + at + form.size))) {
        return at;
      }
    }
    return to;
  }

  private void pass(int count) throws IOException {
    video.splitter().push(input.array(), input.start(), input.start() + count, input.position());
    input.skip(count);
  }

  @Override
  public void restartAt(long position) throws IOException {
    input.seek(Math.max(0, position - 4 - form.size));
    video.restartAt(position);
  }
}
