package io.mend264.streams.internal.rtsp;

import io.mend264.codec.UnusableStreamException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An {@code rtsp://} address. Cameras also take passwords in the path and the query, so messages
 * name only the host and the port, which is all that {@link #toString} gives.
 */
public final class RtspAddress {
  /** How the packets travel. */
  enum Delivery {
    /** Inside the RTSP connection, where nothing is lost. */
    TCP,
    UDP
  }

  private static final int USUAL_PORT = 554;
  private static final int MAX_PORT = 65_535;
  private static final Pattern SCHEME = Pattern.compile("(?i)rtsp([tus]?)://");
  private static final Pattern SERVER =
      Pattern.compile("(?:\\[([0-9A-Fa-f:.]+)\\]|([\\w.-]+))(?::(\\d{1,5}))?");

  final String host;
  final int port;

  /** The address to ask for, without the user and password. */
  final String uri;

  final @Nullable String user;
  final String password;

  /** The ways to try, in order. */
  final List<Delivery> deliveries;

  /** Returns whether a location is meant as such an address. */
  public static boolean matches(String location) {
    return SCHEME.matcher(location).lookingAt();
  }

  /** Parses {@code rtsp://[USER[:PASSWORD]@]HOST[:PORT][/PATH]}. */
  public RtspAddress(String location) {
    Matcher scheme = SCHEME.matcher(location);
    if (!scheme.lookingAt() || location.chars().anyMatch(Character::isISOControl)) {
      throw malformed();
    }
    deliveries =
        switch (scheme.group(1).toLowerCase(Locale.ROOT)) {
          case "t" -> List.of(Delivery.TCP);
          case "u" -> List.of(Delivery.UDP);
          case "" -> List.of(Delivery.TCP, Delivery.UDP);
          default ->
              throw new UnusableStreamException(
                  "RTSP over TLS is not supported; use the camera's rtsp:// address");
        };
    String rest = location.substring(scheme.end());
    int pathAt = rest.split("[/?]", 2)[0].length();
    int loginEnd = rest.lastIndexOf('@', pathAt);
    // In user:12/34@host or user:a@b/c@host, a part of the login would be taken for the host.
    boolean ambiguous = rest.indexOf('@', pathAt) >= 0 && rest.lastIndexOf(':', pathAt) >= 0;
    Matcher server = SERVER.matcher(rest.substring(loginEnd + 1, pathAt));
    if (ambiguous || !server.matches()) {
      throw malformed();
    }
    host = server.group(1) != null ? server.group(1) : server.group(2);
    port = server.group(3) == null ? USUAL_PORT : Integer.parseInt(server.group(3));
    if (port < 1 || port > MAX_PORT) {
      throw malformed();
    }
    uri = "rtsp://" + rest.substring(loginEnd + 1).replace(" ", "%20");
    String[] login = rest.substring(0, Math.max(0, loginEnd)).split(":", 2);
    user = loginEnd < 0 ? null : unescape(login[0]);
    password = login.length < 2 ? "" : unescape(login[1]);
  }

  private static UnusableStreamException malformed() {
    return new UnusableStreamException(
        "the RTSP address is malformed; write rtsp://USER:PASSWORD@HOST:PORT/PATH, with %2F for a /"
            + " and %3F for a ? in the password, and %40 for an @ in the path");
  }

  /** A percent sign that begins no escape stands for itself, and so does a plus sign. */
  private static String unescape(String text) {
    String strict = text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B");
    return URLDecoder.decode(strict, StandardCharsets.UTF_8);
  }

  @Override
  public String toString() {
    return (host.indexOf(':') >= 0 ? "[" + host + "]" : host) + ":" + port;
  }
}
