package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.mend264.streams.fixtures.Blob;
import io.mend264.streams.fixtures.Clips;
import io.mend264.streams.fixtures.FakeVideo;
import io.mend264.streams.fixtures.Ffmpeg;
import io.mend264.streams.fixtures.Units;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.jcodec.api.FrameGrab;
import org.jcodec.api.JCodecException;
import org.jcodec.api.PictureWithMetadata;
import org.jcodec.codecs.h264.BufferH264ES;
import org.jcodec.codecs.h264.H264Decoder;
import org.jcodec.common.DemuxerTrack;
import org.jcodec.common.SeekableDemuxerTrack;
import org.jcodec.common.io.ByteBufferSeekableByteChannel;
import org.jcodec.common.io.SeekableByteChannel;
import org.jcodec.common.model.ColorSpace;
import org.jcodec.common.model.Packet;
import org.jcodec.common.model.Picture;
import org.jcodec.common.model.Size;
import org.jcodec.containers.mkv.demuxer.MKVDemuxer;
import org.jcodec.containers.mp4.demuxer.MP4Demuxer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JcodecDropInTest {
  private final ConcealingH264Decoder decoder = new ConcealingH264Decoder();
  private final List<List<byte[]>> pictures = Clips.lowDelayPictures();

  private static SeekableByteChannel channel(byte[] file) {
    return ByteBufferSeekableByteChannel.readFromByteBuffer(ByteBuffer.wrap(file));
  }

  private static byte[][] buffer(int width, int height) {
    return Picture.create(width, height, ColorSpace.YUV420).getData();
  }

  private ByteBuffer packet(int picture) {
    return ByteBuffer.wrap(FakeVideo.annexB(pictures.get(picture)));
  }

  /** Crops with JCodec's own code, and makes the samples unsigned. */
  private static byte[] i420(Picture picture) {
    Picture cropped = picture.cropped();
    Blob out = new Blob();
    for (int plane = 0; plane < 3; plane++) {
      for (int i = 0; i < cropped.getPlaneWidth(plane) * cropped.getPlaneHeight(plane); i++) {
        out.be(1, cropped.getPlaneData(plane)[i] + 128);
      }
    }
    return out.bytes();
  }

  private byte[] decodeAndSort(DemuxerTrack track, byte[][] buffer) throws IOException {
    Map<Long, byte[]> byTime = new TreeMap<>();
    for (Packet packet = track.nextFrame(); packet != null; packet = track.nextFrame()) {
      byTime.put(packet.getPts(), i420(decoder.decodeFrame(packet.getData(), buffer)));
    }
    return Blob.join(byTime.values());
  }

  @ParameterizedTest
  @CsvSource({"1920,1080,mp4", "640,360,mkv"})
  void decodeFrame_jcodecDemuxerWithBPictures_matchesFfmpeg(
      int width, int height, String kind, @TempDir Path folder) throws Exception {
    Path file = folder.resolve("a." + kind);
    Ffmpeg.run(
        folder,
        "-f lavfi -i testsrc2=%dx%d -frames:v 5 -c:v libx264 -preset veryfast -x264-params b-adapt=0 -write_crc32 0 a.%s"
            .formatted(width, height, kind));
    SeekableByteChannel channel = channel(Files.readAllBytes(file));
    DemuxerTrack track =
        kind.equals("mp4")
            ? MP4Demuxer.createMP4Demuxer(channel).getVideoTrack()
            : new MKVDemuxer(channel).getVideoTracks().get(0);
    decoder.addCodecPrivate(track.getMeta().getCodecPrivate());

    byte[] decoded = decodeAndSort(track, buffer(width, height + 8));

    assertThat(Clips.md5(decoded)).isEqualTo(Clips.md5(Ffmpeg.decode(file)));
    assertThat(decoder.getCodecMeta(ByteBuffer.allocate(0)).getSize())
        .isEqualTo(new Size(width, height));
  }

  @Test
  void decodeFrame_rawDemuxerWithLengths_decodes() throws IOException {
    DemuxerTrack track = MP4Demuxer.createRawMP4Demuxer(channel(Clips.reordered())).getVideoTrack();
    decoder.addCodecPrivate(track.getMeta().getCodecPrivate());

    assertThat(Clips.md5(decodeAndSort(track, buffer(208, 128)))).isEqualTo(Clips.REORDERED_MD5);
  }

  @Test
  void decodeFrame_bufferOfTheCroppedSize_decodes() {
    BufferH264ES track = new BufferH264ES(ByteBuffer.wrap(Clips.lowDelay()));
    Blob decoded = new Blob();

    for (Packet packet = track.nextFrame(); packet != null; packet = track.nextFrame()) {
      decoded.add(i420(decoder.decodeFrame(packet.getData(), buffer(200, 120))));
    }

    assertThat(Clips.md5(decoded.bytes())).isEqualTo(Clips.LOW_DELAY_MD5);
  }

  @Test
  void decodeFrame_soundPacket_hasTheShapeAndSamplesOfJcodecsPicture() {
    Picture theirs = new H264Decoder().decodeFrame(packet(0), buffer(208, 128));
    byte[][] buffer = buffer(208, 128);

    Picture ours = decoder.decodeFrame(packet(0), buffer);

    assertThat(ours.getData()).isSameAs(buffer);
    assertThat(ours.getSize()).isEqualTo(theirs.getSize());
    assertThat(ours.getCrop()).isEqualTo(theirs.getCrop());
    assertThat(i420(ours)).isEqualTo(i420(theirs));
  }

  @Test
  void decodeFrame_bufferTooSmall_givesTheSizeAndGoesOn() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> decoder.decodeFrame(packet(0), buffer(176, 120)))
        .withMessageContaining("Picture.create(208, 128, ColorSpace.YUV420)");

    assertThat(decoder.decodeFrame(packet(1), buffer(208, 128)).getFrameNo()).isEqualTo(1);
    assertThat(decoder.lastDamage().orElseThrow().inheritsDamage()).isFalse();
  }

  @Test
  void decodeFrame_damagedMissingAndUselessPackets_givesAPictureForEach() {
    decoder.decodeFrame(packet(0), buffer(208, 128));
    pictures.get(1).remove(1);

    Picture damaged = decoder.decodeFrame(packet(1), buffer(208, 128));
    assertThat(decoder.lastDamage().orElseThrow().lossMap().lostCount()).isEqualTo(4 * 13);
    assertThat(decoder.decodeFrame(ByteBuffer.allocate(50), buffer(208, 128)).getData())
        .isDeepEqualTo(damaged.getData());
    assertThat(decoder.decodeFrame(packet(4), buffer(208, 128)).getFrameNo()).isEqualTo(4);
  }

  @Test
  void createFrameGrab_readThenSeek_givesEachPacketsPicture() throws IOException, JCodecException {
    FrameGrab grab = FrameGrabs.createFrameGrab(channel(Clips.reordered()));
    Map<Double, byte[]> byTime = new TreeMap<>();
    List<byte[]> inOrder = new ArrayList<>();

    for (int i = 0; i < Clips.PICTURES; i++) {
      PictureWithMetadata frame = grab.getNativeFrameWithMetadata();
      inOrder.add(i420(frame.getPicture()));
      byTime.put(frame.getTimestamp(), inOrder.get(i));
    }

    assertThat(grab.getNativeFrame()).isNull();
    assertThat(Clips.md5(Blob.join(byTime.values()))).isEqualTo(Clips.REORDERED_MD5);
    for (int frame : new int[] {17, 3, 0, 0, 12, 11}) {
      assertThat(i420(grab.seekToFramePrecise(frame).getNativeFrame()))
          .isEqualTo(inOrder.get(frame));
    }
  }

  @Test
  void createFrameGrab_firstPacketDestroyed_stillGivesEveryPicture()
      throws IOException, JCodecException {
    byte[] file = Clips.reordered();
    for (byte[] slice : Units.of(file).sliceBytes().subList(0, 2)) {
      file =
          Blob.splice(
              file, Blob.indexOf(file, slice) + 1, slice.length - 1, new byte[slice.length - 1]);
    }
    FrameGrab grab = FrameGrabs.createFrameGrab(channel(file));

    for (int i = 0; i < Clips.PICTURES; i++) {
      assertThat(grab.getNativeFrame()).isNotNull();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void createFrameGrab_anyDamageAmongThePictures_neverThrows(int kind) throws Exception {
    byte[] file = Clips.reordered();
    List<byte[]> slices = Units.of(file).sliceBytes();
    Random random = new Random(kind);
    for (int i = 2; i < slices.size() - 8; i += 5) {
      int at = Blob.indexOf(file, slices.get(i)) - 4;
      byte[] damaged =
          switch (kind) {
            case 0 -> Blob.splice(file, at, 4, new Blob().hex("7fffffff").bytes());
            case 1 -> Blob.splice(file, at, 300, FakeVideo.noise(random, 300));
            case 2 -> Blob.splice(file, at, 300, new byte[300]);
            default -> Blob.splice(file, at + 9, 100);
          };
      FrameGrab grab = FrameGrabs.createFrameGrab(channel(damaged));

      assertThat(countPictures(grab)).isBetween(Clips.PICTURES - 3, Clips.PICTURES);
      assertThat(grab.seekToFramePrecise(14).getNativeFrame()).isNotNull();
      assertThat(grab.seekToSecondSloppy(0.3).getNativeFrame()).isNotNull();
    }
  }

  @Test
  void createFrameGrab_jcodecsTrackThatThrows_countsThePacketAsLost() throws Exception {
    byte[] file = Clips.reordered();
    int at = Blob.indexOf(file, Units.of(file).sliceBytes().get(6)) - 4;
    byte[] damaged = Blob.splice(file, at, 4, new Blob().hex("fffffff0").bytes());
    SeekableDemuxerTrack track =
        (SeekableDemuxerTrack) MP4Demuxer.createMP4Demuxer(channel(damaged)).getVideoTrack();

    assertThat(countPictures(FrameGrabs.createFrameGrab(track, decoder))).isEqualTo(Clips.PICTURES);
  }

  @Test
  void createFrameGrab_rawStreamCutOff_givesItsPictures() throws Exception {
    byte[] stream = Clips.lowDelay();
    FrameGrab grab = FrameGrabs.createFrameGrab(channel(Arrays.copyOf(stream, stream.length - 20)));

    assertThat(countPictures(grab)).isEqualTo(Clips.PICTURES);
  }

  private static int countPictures(FrameGrab grab) throws IOException {
    int count = 0;
    while (grab.getNativeFrame() != null) {
      count++;
    }
    return count;
  }
}
