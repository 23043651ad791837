package io.mend264.streams.internal.rtp;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.io.Refusals;
import io.mend264.streams.internal.raw.UnitShapes;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a sender sends and where it arrives, as an address or a session description says.
 *
 * @param video the section that holds the H.264
 * @param audio the sections of audio
 * @param parameterSets those that the sender gives out of band
 */
public record SessionDescription(
    MediaSection video, List<MediaSection> audio, List<NalUnit> parameterSets) {
  /** No session description is larger. */
  public static final int MAX_SIZE = 64 << 10;

  private static final int MAX_PORT = 65_535;
  private static final int MAX_AUDIO = 4;
  private static final Pattern ADDRESS =
      Pattern.compile("(?i)(rtp|udp)://@?(?:\\[([^\\]]+)\\]|([^:/?@\\[\\]]+)):(\\d{1,5})/?");
  private static final Pattern SETS =
      Pattern.compile("(?i)sprop-parameter-sets\\h*=\\h*\"?([A-Za-z0-9+/=,]+)");

  /** Returns the local or multicast address that the video is sent to. */
  public String host() {
    return video.host();
  }

  /** Returns the UDP port that the video is sent to. */
  public int port() {
    return video.port();
  }

  /** Parses {@code rtp://ADDRESS:PORT} or {@code udp://ADDRESS:PORT}. */
  public static SessionDescription ofAddress(String address) {
    Matcher parts = ADDRESS.matcher(address);
    if (!parts.matches()) {
      String scheme = address.regionMatches(true, 0, "udp", 0, 3) ? "udp" : "rtp";
      throw new UnusableStreamException(
          "cannot listen on that address; write %s://ADDRESS:PORT, as in %s://127.0.0.1:5004"
              .formatted(scheme, scheme));
    }
    String host = parts.group(2) != null ? parts.group(2) : parts.group(3);
    int port = checked(Integer.parseInt(parts.group(4)));
    String transport = parts.group(1).toUpperCase(Locale.ROOT);
    return new SessionDescription(
        new MediaSection("video", port, transport, host, "", List.of()), List.of(), List.of());
  }

  /** Parses an SDP file, which must say where its first H.264 video is sent. */
  public static SessionDescription parse(byte[] file) {
    SessionDescription description = parse(text(file));
    if (description.video.transport().contains("TCP")) {
      throw new UnusableStreamException(
          "an SDP file cannot open RTP over TCP; have the sender use UDP, or open it by rtsp://");
    }
    if (description.host().isEmpty()) {
      throw new UnusableStreamException(
          "the SDP file names no address to listen on; add a line such as 'c=IN IP4 127.0.0.1'");
    }
    checked(description.port());
    return description;
  }

  /** Parses a description, and takes its first H.264 video. */
  public static SessionDescription parse(String text) {
    List<MediaSection> sections = MediaSection.allIn(text);
    String otherCodec = null;
    for (MediaSection section : sections) {
      for (RtpFormat format :
          section.kind().equals("video") ? section.formats() : List.<RtpFormat>of()) {
        if (format.mayHoldH264()) {
          return of(section, format, sections);
        }
        otherCodec = otherCodec == null ? format.encoding() : otherCodec;
      }
    }
    if (otherCodec != null) {
      throw Refusals.otherCodec(otherCodec.equals("H265") ? Refusals.H265 : otherCodec);
    }
    throw new UnusableStreamException(
        "the session description has no H.264 video; it needs the lines 'm=video PORT RTP/AVP 96'"
            + " and 'a=rtpmap:96 H264/90000'");
  }

  private static SessionDescription of(
      MediaSection video, RtpFormat format, List<MediaSection> all) {
    if (video.transport().contains("SAVP")) {
      throw Refusals.encrypted();
    }
    if (format.number("packetization-mode", 2, 0) == 2) {
      throw new UnusableStreamException(
          "RTP's interleaved mode is not supported; have the sender use packetization-mode 0 or 1");
    }
    String name = "sprop-parameter-sets";
    return new SessionDescription(
        video,
        all.stream().filter(MediaSection::isPlainAudio).limit(MAX_AUDIO).toList(),
        parameterSetsIn(name + "=" + format.parameters().getOrDefault(name, "")));
  }

  /** Returns the units of the first {@code sprop-parameter-sets} in a text that can be decoded. */
  public static List<NalUnit> parameterSetsIn(String text) {
    Matcher sets = SETS.matcher(text);
    List<NalUnit> units = new ArrayList<>();
    for (String set : sets.find() ? sets.group(1).split(",", -1) : new String[0]) {
      String digits = set.replace("=", "");
      // One digit left over holds no whole byte.
      if (digits.length() > 1 && digits.length() % 4 != 1) {
        byte[] bytes = Base64.getDecoder().decode(digits);
        // Some cameras leave the start code in.
        int start = UnitShapes.startCodeSize(bytes, 0, bytes.length - 1);
        units.add(NalUnit.of(bytes, start, bytes.length - start));
      }
    }
    return List.copyOf(units);
  }

  /** Returns whether a file's first bytes are text with the lines that every SDP file has. */
  public static boolean looksLike(byte[] file) {
    String text = text(file);
    return text.indexOf('\0') < 0
        && Pattern.compile("(?m)^\\h*(v=0|m=video)\\b").matcher(text).find();
  }

  /** Windows shells write UTF-16 when the sender's output is redirected to a file. */
  private static String text(byte[] file) {
    boolean wide = file.length > 1 && (file[0] ^ file[1]) == 1 && (file[0] | 1) == -1;
    String text = new String(file, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
    return text.replace("\uFEFF", "");
  }

  private static int checked(int port) {
    if (port < 1 || port > MAX_PORT) {
      throw new UnusableStreamException(
          "cannot listen on port " + port + "; give the one from 1 to 65535 that the sender uses");
    }
    return port;
  }
}
