package io.mend264.streams.internal.repair;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.track.MediaTrack;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A run of samples of the {@link SampleLog}, in memory or in a temporary file. */
final class LogPage {
  /** What a sample takes in memory beside its data. */
  private static final int SAMPLE_BYTES = 160;

  private static final int BUFFER_BYTES = 1 << 16;

  private final List<MediaTrack> tracks = new ArrayList<>();
  private List<MediaSample> samples = new ArrayList<>();
  private long[] bytesRead = new long[64];
  private int count;
  private long bytes;
  private @Nullable Path file;

  void add(MediaSample sample, long inputBytes) {
    if (count == bytesRead.length) {
      bytesRead = Arrays.copyOf(bytesRead, 2 * count);
    }
    bytesRead[count++] = inputBytes;
    samples.add(sample);
    bytes += SAMPLE_BYTES + sample.size();
  }

  long bytes() {
    return bytes;
  }

  boolean isLoaded() {
    return samples.size() == count;
  }

  MediaSample get(int index) {
    return samples.get(index);
  }

  long bytesReadAt(int index) {
    return bytesRead[index];
  }

  /** Moves the samples to a new file in a folder. */
  void store(Path folder) throws IOException {
    file = Files.createTempFile(folder, ".mend264-", ".tmp");
    try (DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(new FileOutputStream(file.toFile()), BUFFER_BYTES))) {
      for (MediaSample sample : samples) {
        write(sample, out);
      }
    }
    unload();
  }

  void unload() {
    samples = new ArrayList<>();
  }

  void load() throws IOException {
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(new FileInputStream(String.valueOf(file)), BUFFER_BYTES))) {
      List<MediaSample> read = new ArrayList<>(count);
      while (read.size() < count) {
        read.add(read(in));
      }
      samples = read;
    }
  }

  void delete() throws IOException {
    if (file != null) {
      Files.deleteIfExists(file);
    }
  }

  private void write(MediaSample sample, DataOutputStream out) throws IOException {
    if (!tracks.contains(sample.track())) {
      tracks.add(sample.track());
    }
    int flags = 0;
    for (int flag = 1; flag != 0; flag <<= 1) {
      flags |= sample.is(flag) ? flag : 0;
    }
    NalUnit unit = sample.unit();
    out.writeInt(tracks.indexOf(sample.track()));
    out.writeInt(flags);
    out.writeLong(sample.decodeUs());
    out.writeLong(sample.presentationUs());
    out.writeLong(sample.durationUs());
    out.writeInt(sample.size());
    out.write(unit == null ? sample.data() : unit.toByteArray());
    out.writeBoolean(unit != null);
    if (unit != null) {
      out.writeInt(unit.lostPackets());
      out.writeBoolean(unit.isTruncated());
      out.writeBoolean(unit.endsPicture());
      out.writeBoolean(unit.isTimestampEstimated());
    }
  }

  private MediaSample read(DataInputStream in) throws IOException {
    MediaTrack track = tracks.get(in.readInt());
    int flags = in.readInt();
    long decodeUs = in.readLong();
    long presentationUs = in.readLong();
    long durationUs = in.readLong();
    byte[] data = new byte[in.readInt()];
    in.readFully(data);
    MediaSample sample =
        in.readBoolean()
            ? MediaSample.of(track, readMarks(in, NalUnit.of(data).withTimestampUs(presentationUs)))
            : MediaSample.of(track, data, presentationUs, durationUs);
    return sample
        .withTimes(decodeUs, presentationUs)
        .withDurationUs(durationUs)
        .without(~flags)
        .with(flags);
  }

  private static NalUnit readMarks(DataInputStream in, NalUnit bare) throws IOException {
    int lostPackets = in.readInt();
    NalUnit unit = lostPackets > 0 ? bare.markAfterLoss(lostPackets) : bare;
    unit = in.readBoolean() ? unit.markTruncated() : unit;
    unit = in.readBoolean() ? unit.markEndsPicture() : unit;
    return in.readBoolean() ? unit.markTimestampEstimated() : unit;
  }
}
