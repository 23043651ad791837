package io.mend264.streams.internal.rtp;

import io.mend264.streams.fixtures.Blob;
import io.mend264.streams.fixtures.FakeVideo;
import io.mend264.streams.fixtures.MpegStreams;
import io.mend264.streams.fixtures.RtpPackets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The ways in which video travels in datagrams. */
enum Carriage {
  RTP,
  RED,
  TS_IN_UDP,
  TS_IN_UDP_CUT_ANYWHERE,
  TS_IN_RTP,
  PS_IN_UDP,
  PS_IN_RTP;

  List<byte[]> datagrams() {
    byte[] transport = Blob.join(MpegStreams.transportPackets(FakeVideo.USUAL));
    byte[] program = Blob.splice(MpegStreams.programStream(FakeVideo.USUAL), 0, 40);
    return switch (this) {
      case RTP -> RtpPackets.of(FakeVideo.USUAL, 1);
      case RED -> new ArrayList<>(RTP.datagrams().stream().map(Carriage::red).toList());
      case TS_IN_UDP -> cut(transport, 7 * 188, -1);
      case TS_IN_UDP_CUT_ANYWHERE -> cut(transport, 1472, -1);
      case TS_IN_RTP -> cut(transport, 7 * 188, 33);
      case PS_IN_UDP -> cut(program, 1400, -1);
      case PS_IN_RTP -> cut(program, 1400, 96);
    };
  }

  /** Wraps a packet as RFC 2198 says, an odd one behind a redundant block of three bytes. */
  private static byte[] red(byte[] packet) {
    Blob out = new Blob().hex("80").be(1, (packet[1] & 0x80) | 122).add(packet, 2, 12);
    return out.hex(packet[3] % 2 == 0 ? "60" : "e0000003 60 aabbcc")
        .add(packet, 12, packet.length)
        .bytes();
  }

  private static List<byte[]> cut(byte[] stream, int size, int payloadType) {
    List<byte[]> datagrams = new ArrayList<>();
    for (int at = 0; at < stream.length; at += size) {
      Blob out = new Blob();
      if (payloadType >= 0) {
        out.hex("80").be(1, payloadType).be(2, 65_530 + at / size).be(4, 2L * at).be(4, 5);
      }
      datagrams.add(
          out.add(Arrays.copyOfRange(stream, at, Math.min(at + size, stream.length))).bytes());
    }
    return datagrams;
  }
}
