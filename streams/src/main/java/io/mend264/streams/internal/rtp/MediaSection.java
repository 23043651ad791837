package io.mend264.streams.internal.rtp;

import io.mend264.streams.internal.io.MediaClock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One {@code m=} section of a session description (RFC 8866).
 *
 * @param kind {@code video}, {@code audio} or another word
 * @param port the port that it is sent to
 * @param transport the protocol, in capitals
 * @param host the address that it is sent to, or an empty string
 * @param control its {@code a=control} attribute, or an empty string
 * @param formats the payload types whose meaning is known
 */
public record MediaSection(
    String kind, int port, String transport, String host, String control, List<RtpFormat> formats) {
  private static final int MAX_SECTIONS = 32;
  private static final Pattern MEDIA =
      Pattern.compile("(?i)m=\\h*(\\w+)\\h+(\\d{1,5})(?:/\\d+)?\\h+(\\S+)(.*)");
  private static final Pattern CONNECTION =
      Pattern.compile("(?i)c=\\h*IN\\h+IP[46]\\h+([^\\s/]+).*");
  private static final Pattern CONTROL = Pattern.compile("(?i)a=control:\\h*(\\S+).*");
  private static final Pattern MAP =
      Pattern.compile(
          "(?i)a=rtpmap:\\h*(\\d{1,3})\\h+([^\\s/]+)(?:/(\\d{1,7})(?:/(\\d{1,2}))?)?.*");
  private static final Pattern PARAMETERS = Pattern.compile("(?i)a=fmtp:\\h*(\\d{1,3})\\h(.*)");

  /** Returns the sections of a text, which may hold other lines before and after them. */
  public static List<MediaSection> allIn(String text) {
    List<List<String>> parts = split(text);
    String host = first(parts.get(0), CONNECTION, "");
    List<MediaSection> sections = new ArrayList<>();
    for (List<String> lines : parts.subList(1, Math.min(parts.size(), 1 + MAX_SECTIONS))) {
      Matcher media = MEDIA.matcher(lines.get(0));
      if (media.matches()) {
        sections.add(
            new MediaSection(
                media.group(1).toLowerCase(Locale.ROOT),
                Integer.parseInt(media.group(2)),
                media.group(3).toUpperCase(Locale.ROOT),
                first(lines, CONNECTION, host),
                first(lines, CONTROL, ""),
                formats(media.group(4), lines)));
      }
    }
    return sections;
  }

  /** Returns the {@code a=control} attribute of the whole session, or an empty string. */
  public static String sessionControl(String text) {
    return first(split(text).get(0), CONTROL, "");
  }

  private static List<List<String>> split(String text) {
    List<List<String>> parts = new ArrayList<>();
    parts.add(new ArrayList<>());
    for (String line : text.lines().map(String::strip).toList()) {
      if (line.regionMatches(true, 0, "m=", 0, 2)) {
        parts.add(new ArrayList<>());
      }
      parts.get(parts.size() - 1).add(line);
    }
    return parts;
  }

  private static String first(List<String> lines, Pattern pattern, String otherwise) {
    return lines.stream()
        .map(pattern::matcher)
        .filter(Matcher::matches)
        .map(line -> line.group(1))
        .findFirst()
        .orElse(otherwise);
  }

  private static List<RtpFormat> formats(String listed, List<String> lines) {
    Map<Integer, Map<String, String>> parameters = new HashMap<>();
    for (String line : lines) {
      Matcher format = PARAMETERS.matcher(line);
      if (format.matches()) {
        parameters.put(Integer.parseInt(format.group(1)), parameters(format.group(2)));
      }
    }
    Map<Integer, RtpFormat> formats = new LinkedHashMap<>();
    for (String line : lines) {
      Matcher map = MAP.matcher(line);
      if (map.matches()) {
        int type = Integer.parseInt(map.group(1));
        int hertz = map.group(3) == null ? 0 : Integer.parseInt(map.group(3));
        formats.put(
            type,
            new RtpFormat(
                type,
                map.group(2).toUpperCase(Locale.ROOT),
                hertz > 0 ? hertz : MediaClock.VIDEO_HZ,
                map.group(4) == null ? 1 : Math.max(1, Integer.parseInt(map.group(4))),
                parameters.getOrDefault(type, Map.of())));
      }
    }
    for (String type : listed.strip().split("\\h+", -1)) {
      RtpFormat format =
          type.matches("\\d{1,2}") ? RtpFormat.assigned(Integer.parseInt(type)) : null;
      if (format != null) {
        formats.putIfAbsent(format.payloadType(), format);
      }
    }
    return List.copyOf(formats.values());
  }

  private static Map<String, String> parameters(String list) {
    Map<String, String> parameters = new HashMap<>();
    for (String pair : list.split(";", -1)) {
      String[] parts = pair.split("=", 2);
      if (parts.length == 2) {
        parameters.put(parts[0].strip().toLowerCase(Locale.ROOT), parts[1].strip());
      }
    }
    return Map.copyOf(parameters);
  }

  /** Returns whether this is audio that is not encrypted. */
  public boolean isPlainAudio() {
    return kind.equals("audio") && !transport.contains("SAVP") && !formats.isEmpty();
  }
}
