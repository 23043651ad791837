package io.mend264.tools.internal.common;

import com.google.gson.FormattingStyle;
import com.google.gson.stream.JsonWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A report file that is written as pictures come, so that memory does not grow with the video: a
 * heading, the array {@code per_picture} with one line for each picture, and then the totals.
 */
public final class JsonReport implements Closeable {
  private static final int FORMAT_VERSION = 1;

  private final JsonWriter json;

  /** Writes some members of an object. */
  public interface Members {
    /** Writes the names and values. */
    void writeTo(JsonWriter json) throws IOException;
  }

  /** Creates the file and writes its heading. */
  public JsonReport(Path file, Members heading) throws IOException {
    json = new JsonWriter(Files.newBufferedWriter(file));
    json.setIndent("  ");
    json.beginObject();
    json.name("format_version").value(FORMAT_VERSION);
    json.name("generator").value("mend264 " + Release.version());
    heading.writeTo(json);
    json.name("per_picture").beginArray();
  }

  /** Adds a picture. */
  public void add(Members picture) throws IOException {
    StringWriter line = new StringWriter();
    try (JsonWriter compact = new JsonWriter(line)) {
      compact.setFormattingStyle(FormattingStyle.COMPACT.withSpaceAfterSeparators(true));
      picture.writeTo(compact.beginObject());
      compact.endObject();
    }
    json.jsonValue(line.toString());
  }

  /** Ends the pictures and writes the totals. Call it once, before {@link #close}. */
  public void finish(Members totals) throws IOException {
    totals.writeTo(json.endArray());
  }

  @Override
  public void close() throws IOException {
    try (json) {
      json.endObject();
    }
  }
}
