package io.mend264.codec.internal.repair;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.judge.PocCounter;
import io.mend264.codec.internal.parse.SliceParser;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.FrameLayout;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.reconstruct.Deblocker;
import io.mend264.codec.internal.reconstruct.Reconstructor;
import io.mend264.codec.internal.reference.ReferenceStore;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.Pps;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Decodes an intact stream with one SPS and keeps all that the decoder knew of each picture. */
final class PlainDecoder {
  private static final int RECENT = 3;

  private final List<CodedPicture> pictures = new ArrayList<>();
  private final Map<Integer, Pps> pps = new HashMap<>();
  private final ReferenceStore store = new ReferenceStore();
  private final PocCounter counter = new PocCounter();
  private final SliceParser parser = new SliceParser();
  private final Consumer<CodedPicture> edit;
  private Sps sps;
  private CodedPicture open;
  private int poc;
  private long timeOfIdr;
  private long latest = -2;

  private PlainDecoder(Consumer<CodedPicture> edit) {
    this.edit = edit;
  }

  /** Returns up to {@code limit} pictures in decoding order, each edited before it is stored. */
  static List<CodedPicture> decode(byte[] annexB, int limit, Consumer<CodedPicture> edit) {
    PlainDecoder decoder = new PlainDecoder(edit);
    for (NalUnit unit : split(annexB)) {
      if (decoder.pictures.size() < limit) {
        decoder.accept(unit);
      }
    }
    decoder.finish();
    return decoder.pictures;
  }

  static List<NalUnit> split(byte[] annexB) {
    List<NalUnit> units = new ArrayList<>();
    int end = annexB.length;
    for (int at = end - 4; at >= 0; at--) {
      if (annexB[at] == 0 && annexB[at + 1] == 0 && annexB[at + 2] == 1) {
        units.add(0, NalUnit.of(annexB, at + 3, end - at - 3));
        end = at > 0 && annexB[at - 1] == 0 ? at - 1 : at;
      }
    }
    return units;
  }

  static void reconstruct(CodedPicture picture) {
    Reconstructor reconstructor = new Reconstructor();
    for (int row = 0; row < picture.frame.rows; row++) {
      reconstructor.reconstructRow(picture, row);
    }
  }

  private void accept(NalUnit unit) {
    Rbsp in = new Rbsp().load(unit);
    if (unit.type() == 7) {
      sps = new Sps(in);
    } else if (unit.type() == 8) {
      Pps parsed = new Pps(in);
      pps.put(parsed.id, parsed);
    } else if (unit.type() == 1 || unit.type() == 5) {
      Parameters parameters = new Parameters(sps, pps.get(SliceHeader.ppsId(in)));
      SliceHeader header = new SliceHeader(new Rbsp().load(unit), parameters);
      if (open == null || !header.isSamePicture(open.slices.get(0).header)) {
        finish();
        begin(header);
      }
      Slice slice =
          new Slice(
              new CodedSlice(header, unit),
              open.slices.size(),
              store.lists(header, ReferenceStore.Place.ofFrame(header.frameNum, poc), open));
      open.slices.add(slice);
      parser.parse(open, slice);
    }
  }

  private void begin(SliceHeader header) {
    if (header.idr) {
      store.clear(true);
      timeOfIdr = latest + 2;
    }
    poc = counter.next(header, header.frameNum);
    latest = Math.max(latest, timeOfIdr + poc);
    FrameBuffer frame = new FrameBuffer(FrameLayout.of(sps), unused -> {});
    frame.begin(pictures.size(), timeOfIdr + poc);
    List<FrameBuffer> recent = new ArrayList<>();
    for (int i = pictures.size() - 1; i >= 0 && recent.size() < RECENT; i--) {
      recent.add(pictures.get(i).frame);
    }
    Macroblocks macroblocks = new Macroblocks(frame.columns, frame.rows);
    open = new CodedPicture(frame, macroblocks, store.buffers(), recent);
  }

  private void finish() {
    if (open == null) {
      return;
    }
    reconstruct(open);
    for (int row = 0; row < open.frame.rows; row++) {
      Deblocker.filterRow(open, row);
    }
    edit.accept(open);
    open.frame.publish(open.frame.samples.height);
    SliceHeader header = open.slices.get(0).header;
    if (header.reference) {
      store.add(open.frame, header, ReferenceStore.Place.ofFrame(header.frameNum, poc));
    }
    pictures.add(open);
    open = null;
  }
}
