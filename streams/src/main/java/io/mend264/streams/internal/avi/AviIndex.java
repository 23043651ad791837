package io.mend264.streams.internal.avi;

import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The index of an AVI file, in the old form or OpenDML's. Chunks have no timestamps, so after
 * damage only the index can tell how many of them were lost. It is read front to back, a piece at a
 * time.
 */
final class AviIndex {
  private static final int OLD_ENTRY = 16;
  private static final int STANDARD_HEADER = 32;
  private static final int SUPER_HEADER = 24;
  private static final int PIECE = 4 << 10;

  /** How far from the end an old index is looked for that is not where the headers say. */
  private static final int REACH = 32 << 20;

  /** How many entries are compared with a chunk that has moved. */
  private static final int MAX_AHEAD = 1 << 13;

  /**
   * A chunk.
   *
   * @param stream its stream's number
   * @param position that of its header
   * @param size that of its body
   */
  record Entry(int stream, long position, long size) {}

  /** A table of entries in the file; one of OpenDML's has a stream, and the old one has -1. */
  private record Table(int stream, long start, long count, long base) {}

  private final ByteInput input;
  private final List<AviStream> streams;
  private final List<Cursor> cursors = new ArrayList<>();
  private final List<Entry> ahead = new ArrayList<>();
  private final long[] ticks;
  private long shift;

  /** Finds the index of a seekable file whose first list of chunks lies between two positions. */
  AviIndex(ByteInput input, List<AviStream> streams, long listStart, long listEnd)
      throws IOException {
    this.input = input;
    this.streams = streams;
    this.ticks = new long[AviDemuxer.MAX_STREAMS];
    for (AviStream stream : streams) {
      List<Table> tables = standardTables(stream);
      if (!tables.isEmpty()) {
        cursors.add(new Cursor(tables));
      }
    }
    if (cursors.isEmpty()) {
      cursors.add(new Cursor(oldTable(listStart, listEnd)));
    }
  }

  private byte[] read(long position, int size) throws IOException {
    byte[] data = new byte[size];
    if (position >= 0) {
      input.readAt(position, ByteBuffer.wrap(data));
    }
    return data;
  }

  private List<Table> standardTables(AviStream stream) throws IOException {
    List<Table> tables = new ArrayList<>();
    byte[] index = stream.superIndex;
    long count = Math.min(AviStream.field(index, 4, 4), (index.length - SUPER_HEADER) / OLD_ENTRY);
    long room = input.size() / 8 / streams.size();
    for (int i = 0; i < count; i++) {
      long position = AviStream.field(index, SUPER_HEADER + OLD_ENTRY * i, 7);
      byte[] header = read(position, STANDARD_HEADER);
      if (!Bytes.hasTag(header, 0, 4, "ix") && !Bytes.hasTag(header, 2, 4, "ix")) {
        break;
      }
      long entries = Math.min(AviStream.field(header, 12, 4), room);
      room -= entries;
      tables.add(
          new Table(
              stream.number,
              position + STANDARD_HEADER,
              entries,
              AviStream.field(header, 20, 7) - 8));
    }
    return tables;
  }

  private List<Table> oldTable(long listStart, long listEnd) throws IOException {
    long position = listEnd;
    if (!Bytes.hasTag(read(position, 4), 0, 4, "idx1")) {
      int size = (int) Math.min(REACH, input.size() - listStart);
      byte[] tail = read(input.size() - size, size);
      int at = Bytes.indexOf(tail, 0, size, "idx1");
      while (at >= 0
          && !(at + 12 <= size
              && (AviDemuxer.streamOf(tail, at + 8) >= 0
                  || Bytes.hasTag(tail, at + 8, size, "rec ")))) {
        at = Bytes.indexOf(tail, at + 1, size, "idx1");
      }
      if (at < 0) {
        return List.of();
      }
      position = input.size() - size + at;
    }
    byte[] head = read(position, 8 + OLD_ENTRY);
    // Offsets count from the list's type, or in some files from the start of the file.
    long base = AviStream.field(head, 16, 4) < listStart ? listStart - 4 : 0;
    return List.of(
        new Table(
            -1,
            position + 8,
            Math.min(AviStream.field(head, 4, 4), input.size() - position - 8) / OLD_ENTRY,
            base));
  }

  /**
   * Returns each stream's clock at a chunk, or null if the index does not have it.
   *
   * @param lastGood the position up to which the file was intact
   * @param found the chunk and the ones after it, by whose sizes it is known if it has moved
   */
  long @Nullable [] ticksAt(long lastGood, List<Entry> found) throws IOException {
    for (Entry next = peek(0); next != null && next.position + shift < lastGood; next = peek(0)) {
      pass(1);
    }
    int match = -1;
    Entry entry = peek(0);
    for (int i = 0; entry != null && i < MAX_AHEAD; entry = peek(++i)) {
      boolean same = matches(i, found);
      if (same && entry.position + shift == found.get(0).position) {
        match = i;
        break;
      }
      match = match < 0 && same && found.size() > 1 ? i : match;
    }
    if (match < 0) {
      return null;
    }
    shift = found.get(0).position - ahead.get(match).position;
    pass(match);
    return ticks.clone();
  }

  private boolean matches(int from, List<Entry> found) throws IOException {
    for (int i = 0; i < found.size(); i++) {
      Entry listed = peek(from + i);
      if (listed == null
          || listed.stream != found.get(i).stream
          || listed.size != found.get(i).size) {
        return false;
      }
    }
    return true;
  }

  private void pass(int count) {
    for (Entry entry : ahead.subList(0, count)) {
      ticks[entry.stream] +=
          entry.stream < streams.size() ? streams.get(entry.stream).ticksOf(entry.size) : 1;
    }
    ahead.subList(0, count).clear();
  }

  /** Returns the entry that so many others come before in the file, or null. */
  private @Nullable Entry peek(int distance) throws IOException {
    while (ahead.size() <= distance) {
      Cursor first = null;
      long least = Long.MAX_VALUE;
      for (Cursor cursor : cursors) {
        Entry entry = cursor.peek();
        if (entry != null && entry.position < least) {
          least = entry.position;
          first = cursor;
        }
      }
      if (first == null) {
        return null;
      }
      ahead.add(first.entries.remove());
    }
    return ahead.get(distance);
  }

  /** Reads some tables, one after another. */
  private final class Cursor {
    final Queue<Entry> entries = new ArrayDeque<>();
    private final Queue<Table> tables;
    private long done;

    Cursor(List<Table> all) {
      tables = new ArrayDeque<>(all);
    }

    @Nullable Entry peek() throws IOException {
      while (entries.isEmpty() && !tables.isEmpty()) {
        Table table = tables.element();
        int size = table.stream < 0 ? OLD_ENTRY : 8;
        int count = (int) Math.min(table.count - done, PIECE / size);
        byte[] data = read(table.start + done * size, count * size);
        for (int at = 0; at < data.length; at += size) {
          int stream = table.stream < 0 ? AviDemuxer.streamOf(data, at) : table.stream;
          if (stream >= 0) {
            entries.add(
                new Entry(
                    stream,
                    table.base + AviStream.field(data, at + size - 8, 4),
                    AviStream.field(data, at + size - 4, 4) & Integer.MAX_VALUE));
          }
        }
        done += count;
        if (count <= 0) {
          tables.remove();
          done = 0;
        }
      }
      return entries.peek();
    }
  }
}
