package io.mend264.streams.internal.encode;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.Pps;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.core.Frame;
import io.mend264.core.Plane;
import io.mend264.core.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Encodes pictures of one size as a Baseline stream of IDR and P pictures, each P predicted from
 * the picture before it. An odd side grows by one repeated row or column. One thread at a time may
 * call an encoder; the same pictures and settings always give the same bytes.
 */
public final class Encoder {
  /** Without deblocking, bands of about this many macroblock rows are coded side by side. */
  private static final int BAND_ROWS = 8;

  private static final int MAX_BANDS = 16;

  private final EncoderSettings settings;
  private final Headers headers;
  private final List<NalUnit> parameterSets;
  private final List<SliceCoder> coders = new ArrayList<>();
  private final Samples source;
  private FrameBuffer latest;
  private FrameBuffer spare;
  private Headers.Place next = new Headers.Place(0, 0);

  /**
   * Creates an encoder.
   *
   * @throws IllegalArgumentException as {@link #requireEncodable} does
   */
  public Encoder(EncoderSettings settings, int width, int height) {
    this.settings = settings;
    headers = new Headers(settings, width, height);
    parameterSets = List.of(headers.sequenceParameters(), headers.pictureParameters());
    Parameters parameters =
        new Parameters(
            new Sps(new Rbsp().load(parameterSets.get(0))),
            new Pps(new Rbsp().load(parameterSets.get(1))));
    for (List<int[]> part : divide(settings, headers.columns, headers.rows)) {
      coders.add(new SliceCoder(settings, headers, parameters, part));
    }
    source = new Samples(headers.columns, headers.rows);
    latest = new FrameBuffer(headers.columns, headers.rows, unpooled -> {});
    spare = new FrameBuffer(headers.columns, headers.rows, unpooled -> {});
  }

  /**
   * Checks a size against the settings.
   *
   * @throws IllegalArgumentException if no level allows it, or an explicit group map has another
   */
  public static void requireEncodable(EncoderSettings settings, int width, int height) {
    Headers headers = new Headers(settings, width, height);
    settings.groups().map(headers.columns, headers.rows);
  }

  /** Returns the parts that can be coded at once, each as the address lists of its slice groups. */
  private static List<List<int[]>> divide(EncoderSettings settings, int columns, int rows) {
    if (settings.effort() == EncoderSettings.Effort.TRANSPARENT) {
      int bands = Math.max(1, Math.min(MAX_BANDS, rows / BAND_ROWS));
      return IntStream.range(0, bands)
          .mapToObj(
              b -> IntStream.range(b * rows / bands * columns, (b + 1) * rows / bands * columns))
          .map(band -> List.of(band.toArray()))
          .toList();
    }
    int[] map = settings.groups().map(columns, rows);
    return List.of(
        IntStream.range(0, settings.groups().count())
            .mapToObj(
                group -> IntStream.range(0, map.length).filter(a -> map[a] == group).toArray())
            .toList());
  }

  /** Makes this new encoder go on with the stream of another, as at a change of size. */
  public Encoder following(Encoder previous) {
    // Two IDR pictures in a row must differ in idr_pic_id.
    next = new Headers.Place(0, previous.next.idrCount() + 1);
    return this;
  }

  /** Returns a picture's units; those of an IDR picture start with the parameter sets. */
  public List<NalUnit> encode(Frame frame) {
    return encode(frame, Workers.serial());
  }

  List<NalUnit> encode(Frame frame, Workers workers) {
    if (frame.width() != headers.width || frame.height() != headers.height) {
      throw new IllegalArgumentException(
          "this encoder takes pictures of " + headers.width + "x" + headers.height);
    }
    for (int plane = 0; plane < 3; plane++) {
      pad(frame.planes().get(plane), source.frame.planes().get(plane));
    }
    FrameBuffer target = spare;
    target.begin(latest.id() + 1, latest.time() + 2);
    DecoderMirror.Job job = new DecoderMirror.Job(source, target, latest, next);
    List<List<NalUnit>> slices = new ArrayList<>(Collections.nCopies(coders.size(), List.of()));
    workers.forEach(coders.size(), part -> slices.set(part, coders.get(part).code(job)));
    target.publish(target.samples.height);
    spare = latest;
    latest = target;

    List<NalUnit> units = new ArrayList<>(next.isIdr() ? parameterSets : List.of());
    slices.forEach(units::addAll);
    next =
        next.sinceIdr() + 1 == settings.idrPeriod()
            ? new Headers.Place(0, next.idrCount() + 1)
            : new Headers.Place(next.sinceIdr() + 1, next.idrCount());
    return units;
  }

  /** Fills whole macroblocks by repeating the last column and row, which costs the fewest bits. */
  private static void pad(Plane from, Plane to) {
    for (int y = 0; y < to.height(); y++) {
      int start = to.offset() + y * to.stride();
      int row = from.offset() + Math.min(y, from.height() - 1) * from.stride();
      System.arraycopy(from.data(), row, to.data(), start, from.width());
      byte last = from.data()[row + from.width() - 1];
      Arrays.fill(to.data(), start + from.width(), start + to.width(), last);
    }
  }

  /** Returns the last picture as a decoder gives it. Valid until the next {@link #encode}. */
  public Frame reconstruction() {
    Frame whole = latest.samples.frame;
    int halfWidth = (headers.width + 1) / 2;
    int halfHeight = (headers.height + 1) / 2;
    return new Frame(
        whole.luma().crop(0, 0, 2 * halfWidth, 2 * halfHeight),
        whole.cb().crop(0, 0, halfWidth, halfHeight),
        whole.cr().crop(0, 0, halfWidth, halfHeight));
  }
}
