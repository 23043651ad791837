package io.mend264.streams.internal.rtp;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.io.Refusals;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where live video arrives, as an address or an SDP file (RFC 8866) says.
 *
 * @param host the local or multicast address to listen on
 * @param port its UDP port
 * @param parameterSets those that the sender gives out of band
 */
public record SessionDescription(String host, int port, List<NalUnit> parameterSets) {
  /** No session description is larger. */
  public static final int MAX_SIZE = 64 << 10;

  private static final int MAX_PORT = 65_535;
  private static final Pattern ADDRESS =
      Pattern.compile("(?i)rtp://@?(?:\\[([^\\]]+)\\]|([^:/?@\\[\\]]+)):(\\d{1,5})/?");
  private static final Pattern CONNECTION =
      Pattern.compile("(?im)^\\h*c=\\h*IN\\h+IP[46]\\h+([^\\s/]+)");
  private static final Pattern VIDEO =
      Pattern.compile("(?i)m=\\h*video\\h+(\\d{1,5})(?:/\\d+)?\\h+(\\S+)");
  private static final Pattern CODEC =
      Pattern.compile("(?im)^\\h*a=rtpmap:\\h*(\\d+)\\h+([^\\s/]+)");
  private static final Pattern SETS =
      Pattern.compile("(?i)sprop-parameter-sets\\h*=\\h*\"?([A-Za-z0-9+/=,]+)");

  /** Parses {@code rtp://ADDRESS:PORT}. */
  public static SessionDescription ofAddress(String address) {
    Matcher parts = ADDRESS.matcher(address);
    if (!parts.matches()) {
      throw new UnusableStreamException(
          "cannot listen on " + address + "; write rtp://ADDRESS:PORT, as in rtp://127.0.0.1:5004");
    }
    String host = parts.group(1) != null ? parts.group(1) : parts.group(2);
    return new SessionDescription(host, port(parts.group(3)), List.of());
  }

  /** Parses an SDP file, and takes its first H.264 video. */
  public static SessionDescription parse(byte[] file) {
    String[] sections = text(file).split("(?im)^\\h*(?=m=)", -1);
    String otherCodec = null;
    for (String section : sections) {
      Matcher media = VIDEO.matcher(section);
      Matcher codec = CODEC.matcher(section);
      while (media.lookingAt() && codec.find()) {
        String name = codec.group(2).toUpperCase(Locale.ROOT);
        if (name.equals("H264")) {
          return ofMedia(sections[0], section, media, codec.group(1));
        }
        otherCodec = otherCodec == null ? name : otherCodec;
      }
    }
    if (otherCodec != null) {
      throw Refusals.otherCodec(otherCodec.equals("H265") ? Refusals.H265 : otherCodec);
    }
    throw new UnusableStreamException(
        "the SDP file describes no H.264 video; it needs the lines 'm=video PORT RTP/AVP 96' and"
            + " 'a=rtpmap:96 H264/90000'");
  }

  private static SessionDescription ofMedia(
      String session, String section, Matcher media, String payloadType) {
    String transport = media.group(2).toUpperCase(Locale.ROOT);
    if (transport.contains("SAVP")) {
      throw Refusals.encrypted();
    }
    Matcher format = Pattern.compile("(?i)a=fmtp:\\h*" + payloadType + "\\h(.*)").matcher(section);
    String parameters = format.find() ? format.group(1) : "";
    if (transport.contains("TCP") || parameters.replace(" ", "").contains("packetization-mode=2")) {
      throw new UnusableStreamException(
          "RTP over TCP and the interleaved mode are not supported; have the sender use UDP and"
              + " packetization-mode 0 or 1");
    }
    Matcher connection = CONNECTION.matcher(section + "\n" + session);
    if (!connection.find()) {
      throw new UnusableStreamException(
          "the SDP file names no address to listen on; add a line such as 'c=IN IP4 127.0.0.1'");
    }
    return new SessionDescription(
        connection.group(1), port(media.group(1)), parameterSetsIn(parameters));
  }

  /** Returns the units of the first {@code sprop-parameter-sets} in a text that can be decoded. */
  public static List<NalUnit> parameterSetsIn(String text) {
    Matcher sets = SETS.matcher(text);
    List<NalUnit> units = new ArrayList<>();
    for (String set : sets.find() ? sets.group(1).split(",", -1) : new String[0]) {
      String digits = set.replace("=", "");
      // One digit left over holds no whole byte.
      if (digits.length() > 1 && digits.length() % 4 != 1) {
        units.add(NalUnit.of(Base64.getDecoder().decode(digits)));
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

  private static int port(String digits) {
    int port = Integer.parseInt(digits);
    if (port < 1 || port > MAX_PORT) {
      throw new UnusableStreamException(
          "cannot listen on port " + port + "; give the one from 1 to 65535 that the sender uses");
    }
    return port;
  }
}
