package io.mend264.streams.internal.rtsp;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Answers a server's challenge by Digest (RFC 7616) if it offers that, and else by Basic. */
final class Login {
  private static final Pattern PARAMETER =
      Pattern.compile("(\\w++)\\h*+=\\h*+(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|([^,\\s]*+))");

  private final String user;
  private final String password;
  private final Supplier<String> clientNonces;
  private @Nullable Map<String, String> digest;
  private boolean basic;
  private int uses;

  Login(String user, String password, Supplier<String> clientNonces) {
    this.user = user;
    this.password = password;
    this.clientNonces = clientNonces;
  }

  Login(String user, String password) {
    this(user, password, () -> Long.toHexString(new SecureRandom().nextLong()));
  }

  /**
   * Takes the {@code WWW-Authenticate} headers, and returns whether any of them can be answered.
   */
  boolean accept(List<String> challenges) {
    for (String challenge : challenges) {
      if (challenge.regionMatches(true, 0, "Digest", 0, 6)) {
        Map<String, String> parameters = parameters(challenge);
        if (parameters.containsKey("nonce") && algorithm(parameters) != null) {
          digest = parameters;
          uses = 0;
          return true;
        }
      }
    }
    // A server that has asked for Digest is never sent the password itself.
    basic =
        digest == null
            && challenges.stream()
                .anyMatch(challenge -> challenge.regionMatches(true, 0, "Basic", 0, 5));
    return basic;
  }

  private static Map<String, String> parameters(String challenge) {
    Map<String, String> parameters = new HashMap<>();
    for (Matcher pair = PARAMETER.matcher(challenge); pair.find(); ) {
      String value =
          pair.group(2) != null ? pair.group(2).replaceAll("\\\\(.)", "$1") : pair.group(3);
      parameters.putIfAbsent(pair.group(1).toLowerCase(Locale.ROOT), value);
    }
    return parameters;
  }

  private static @Nullable String algorithm(Map<String, String> parameters) {
    String name = parameters.getOrDefault("algorithm", "MD5").toUpperCase(Locale.ROOT);
    return name.equals("MD5") || name.equals("SHA-256") ? name : null;
  }

  /** Returns the {@code Authorization} header for a request, or null before any challenge. */
  @Nullable String authorization(String method, String uri) {
    String algorithm = digest == null ? null : algorithm(digest);
    if (digest == null || algorithm == null) {
      byte[] pair = (user + ":" + password).getBytes(StandardCharsets.UTF_8);
      return basic ? "Basic " + Base64.getEncoder().encodeToString(pair) : null;
    }
    String realm = digest.getOrDefault("realm", "");
    String nonce = digest.getOrDefault("nonce", "");
    StringBuilder header = new StringBuilder("Digest username=").append(quote(user));
    header.append(", realm=").append(quote(realm)).append(", nonce=").append(quote(nonce));
    header.append(", uri=").append(quote(uri));
    String salt = nonce;
    if (List.of(digest.getOrDefault("qop", "").split("\\h*,\\h*", -1)).contains("auth")) {
      String count = HexFormat.of().toHexDigits(++uses);
      String clientNonce = clientNonces.get();
      salt = String.join(":", nonce, count, clientNonce, "auth");
      header.append(", qop=auth, nc=").append(count).append(", cnonce=").append(quote(clientNonce));
    }
    String secret = hash(algorithm, user, realm, password);
    header
        .append(", response=")
        .append(quote(hash(algorithm, secret, salt, hash(algorithm, method, uri))));
    if (digest.containsKey("algorithm")) {
      header.append(", algorithm=").append(algorithm);
    }
    if (digest.containsKey("opaque")) {
      header.append(", opaque=").append(quote(digest.getOrDefault("opaque", "")));
    }
    return header.toString();
  }

  private static String quote(String text) {
    return '"' + text.replaceAll("\\p{Cntrl}", "").replaceAll("[\"\\\\]", "\\\\$0") + '"';
  }

  private static String hash(String algorithm, String... parts) {
    try {
      byte[] text = String.join(":", parts).getBytes(StandardCharsets.UTF_8);
      return HexFormat.of().formatHex(MessageDigest.getInstance(algorithm).digest(text));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this Java runtime lacks " + algorithm, e);
    }
  }
}
