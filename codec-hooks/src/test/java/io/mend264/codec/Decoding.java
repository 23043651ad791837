package io.mend264.codec;

import io.mend264.core.Concealer;
import io.mend264.core.Frame;
import io.mend264.core.LossMap;
import io.mend264.core.LossMask;
import io.mend264.core.Plane;
import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;
import io.mend264.core.TemporalMethod;
import io.mend264.core.Workers;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Drives a decoder over a list of units, and reads its pictures. */
final class Decoding {
  /** The value with which {@link #MARKING} fills losses. */
  static final int MARK = 77;

  /** Fills losses with {@link #MARK} alone, so that tests can see where they went. */
  static final DecoderOptions MARKING =
      DecoderOptions.defaults().withTemporal(TemporalMethod.OFF).withConcealer(new Marker());

  private Decoding() {}

  static class Marker implements Concealer {
    @Override
    public String name() {
      return "marker";
    }

    @Override
    public void conceal(Plane plane, LossMask lost, Workers workers) {
      for (int y = 0; y < plane.height(); y++) {
        for (int x = 0; x < plane.width(); x++) {
          plane.set(x, y, lost.isLost(x, y) ? MARK : plane.get(x, y));
        }
      }
    }
  }

  /** Returns all pictures, left open. */
  static List<DecodedPicture> decode(List<NalUnit> units) {
    List<DecodedPicture> pictures = new ArrayList<>();
    run(units, MARKING.withPipelineDepth(4), pictures::add);
    return pictures;
  }

  static void run(List<NalUnit> units, DecoderOptions options, Consumer<DecodedPicture> sink) {
    try (NalDecoder decoder = new NalDecoder(options)) {
      for (NalUnit unit : units) {
        decoder.send(unit);
        drain(decoder, sink);
      }
      decoder.flush();
      drain(decoder, sink);
    }
  }

  static List<DecodedPicture> drain(NalDecoder decoder) {
    List<DecodedPicture> pictures = new ArrayList<>();
    drain(decoder, pictures::add);
    return pictures;
  }

  /** Passes each picture on as it comes, since a flush at full effort can give over a hundred. */
  private static void drain(NalDecoder decoder, Consumer<DecodedPicture> sink) {
    for (DecodedPicture next = decoder.receive(); next != null; next = decoder.receive()) {
      sink.accept(next);
    }
  }

  /** Returns the MD5 of all pictures as in a .yuv file, after showing each to {@code observer}. */
  static String md5(
      List<NalUnit> units, DecoderOptions options, Consumer<DecodedPicture> observer) {
    MessageDigest digest;
    try {
      digest = MessageDigest.getInstance("MD5");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
    run(
        units,
        options,
        picture -> {
          observer.accept(picture);
          digest.update(planar(picture.samples()));
          picture.close();
        });
    return HexFormat.of().formatHex(digest.digest());
  }

  private static byte[] planar(SampleFrame frame) {
    boolean wide = frame.planes().stream().anyMatch(plane -> plane.bitDepth() > 8);
    int samples = frame.planes().stream().mapToInt(plane -> plane.width() * plane.height()).sum();
    byte[] bytes = new byte[wide ? 2 * samples : samples];
    int at = 0;
    for (SamplePlane plane : frame.planes()) {
      for (int y = 0; y < plane.height(); y++) {
        for (int x = 0; x < plane.width(); x++) {
          int value = plane.get(x, y);
          bytes[at++] = (byte) value;
          if (wide) {
            bytes[at++] = (byte) (value >> 8);
          }
        }
      }
    }
    return bytes;
  }

  /** Returns each picture's first luma sample. */
  static List<Integer> lumas(List<DecodedPicture> pictures) {
    return pictures.stream().map(picture -> picture.frame().luma().get(0, 0)).toList();
  }

  /** Returns the first luma sample of each macroblock. */
  static List<Integer> macroblockLumas(DecodedPicture picture) {
    Frame frame = picture.frame();
    int columns = frame.width() / 16;
    return IntStream.range(0, columns * frame.height() / 16)
        .mapToObj(at -> frame.luma().get(at % columns * 16, at / columns * 16))
        .toList();
  }

  static List<Integer> addresses(LossMap map) {
    return IntStream.range(0, map.columns() * map.rows()).filter(map::isLost).boxed().toList();
  }

  /** Returns a letter for each picture: its type, or {@code -} if it was made up. */
  static String types(List<DecodedPicture> pictures) {
    StringBuilder letters = new StringBuilder();
    pictures.forEach(p -> letters.append(p.type() == PictureType.MISSING ? "-" : p.type()));
    return letters.toString();
  }

  static List<NalUnit> fixture(String name) {
    try (InputStream in = Decoding.class.getResourceAsStream(name + ".264")) {
      return split(in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static List<NalUnit> split(byte[] annexB) {
    List<NalUnit> units = new ArrayList<>();
    int end = annexB.length;
    for (int at = annexB.length - 3; at >= 0; at--) {
      if (annexB[at] == 0 && annexB[at + 1] == 0 && annexB[at + 2] == 1) {
        while (end > at + 3 && annexB[end - 1] == 0) {
          end--;
        }
        if (end > at + 3) {
          units.add(NalUnit.of(annexB, at + 3, end - at - 3));
        }
        end = at;
      }
    }
    Collections.reverse(units);
    return units;
  }
}
