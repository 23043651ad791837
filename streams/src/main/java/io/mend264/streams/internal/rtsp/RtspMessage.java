package io.mend264.streams.internal.rtsp;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A reply, or a request from the server.
 *
 * @param lines the first line and the headers
 * @param body what follows them
 */
record RtspMessage(List<String> lines, String body) {
  private static final Pattern STATUS = Pattern.compile("RTSP/\\d\\.\\d\\h+(\\d{3})\\b.*");

  /** Returns the status code, or 0 if this is no reply. */
  int status() {
    Matcher line = STATUS.matcher(lines.isEmpty() ? "" : lines.get(0));
    return line.matches() ? Integer.parseInt(line.group(1)) : 0;
  }

  List<String> headers(String name) {
    String start = name + ":";
    return lines.stream()
        .filter(line -> line.regionMatches(true, 0, start, 0, start.length()))
        .map(line -> line.substring(start.length()).strip())
        .toList();
  }

  /** Returns the first header of a name, or an empty string. */
  String header(String name) {
    return headers(name).stream().findFirst().orElse("");
  }

  /** Returns the number after {@code name=} in a header's value, or -1. */
  static long number(String value, String name) {
    Matcher number = Pattern.compile("(?i)\\b" + name + "=(\\d{1,10})").matcher(value);
    return number.find() ? Long.parseLong(number.group(1)) : -1;
  }
}
