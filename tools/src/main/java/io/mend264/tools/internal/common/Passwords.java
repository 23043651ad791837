package io.mend264.tools.internal.common;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps the logins in the command line's addresses out of whatever quotes an argument. */
public final class Passwords {
  /** Up to the last @, since people leave an @ or a slash in a password unescaped. */
  private static final Pattern LOGIN = Pattern.compile("[A-Za-z]{2}://([^/:@]*:.*@|[^/]*@)");

  /** Some cameras take the login as a part of the path or the query. */
  private static final Pattern FIELD =
      Pattern.compile("(?i)(?<=[/?&_;])((?:password|passwd|pass|pwd|token)=)[^&]+");

  private static final Map<String, String> REPLACEMENTS = new ConcurrentHashMap<>();

  private Passwords() {}

  /** Takes note of the secrets in some arguments. */
  public static void findIn(String... arguments) {
    for (String argument : arguments) {
      if (argument.contains("://")) {
        Matcher login = LOGIN.matcher(argument);
        if (login.find()) {
          replace(login.group(1), "");
        }
        FIELD
            .matcher(argument)
            .results()
            .forEach(field -> replace(field.group(), field.group(1) + "***"));
      }
    }
  }

  /** An address that is taken for a file's path loses its double slashes. */
  private static void replace(String secret, String shown) {
    REPLACEMENTS.put(secret, shown);
    REPLACEMENTS.put(secret.replaceAll("/+", "/"), shown);
  }

  /** Returns text without the secrets. */
  public static String hide(String text) {
    String hidden = text;
    List<Map.Entry<String, String>> longestFirst = new ArrayList<>(REPLACEMENTS.entrySet());
    longestFirst.sort(Comparator.comparingInt(entry -> -entry.getKey().length()));
    for (Map.Entry<String, String> entry : longestFirst) {
      hidden = hidden.replace(entry.getKey(), entry.getValue());
    }
    return hidden;
  }
}
