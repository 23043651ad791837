package io.mend264.tools.internal.experiment;

import com.google.gson.stream.JsonWriter;
import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Writes the same rows to a CSV file and to an array of a JSON object. */
final class Table implements Closeable {
  private static final int DECIMALS = 6;

  private final CSVPrinter csv;
  private final JsonWriter json;
  private boolean started;

  Table(Path csvFile, JsonWriter json, String name) throws IOException {
    this.json = json.name(name).beginArray();
    this.csv = new CSVPrinter(Files.newBufferedWriter(csvFile), CSVFormat.RFC4180);
  }

  /** Adds a row of strings and numbers. NaN is an empty field in CSV and null in JSON. */
  void add(Map<String, Object> row) throws IOException {
    if (!started) {
      csv.printRecord(row.keySet());
      started = true;
    }
    JsonWriter object = json.beginObject();
    for (Map.Entry<String, Object> field : row.entrySet()) {
      object.name(field.getKey());
      if (field.getValue() instanceof String text) {
        csv.print(asText(text));
        object.value(text);
      } else if (field.getValue() instanceof Double number && !Double.isFinite(number)) {
        csv.print(null);
        object.nullValue();
      } else {
        String number = plain(field.getValue());
        csv.print(number);
        object.jsonValue(number);
      }
    }
    csv.println();
    object.endObject();
  }

  private static String plain(Object number) {
    return new BigDecimal(number.toString())
        .setScale(DECIMALS, RoundingMode.HALF_EVEN)
        .stripTrailingZeros()
        .toPlainString();
  }

  /** Keeps a spreadsheet from running a file's name as a formula. */
  private static String asText(String text) {
    return !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
  }

  @Override
  public void close() throws IOException {
    csv.close();
    json.endArray();
  }
}
