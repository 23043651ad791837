package io.mend264.streams.internal.mpeg;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.internal.io.Bytes;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The program association and program map tables, as far as they have arrived intact. */
final class ProgramTables {
  private static final int ASSOCIATION_TABLE = 0;
  private static final int MAP_TABLE = 2;
  private static final int MAX_PROGRAMS = 256;
  private static final int MIN_SECTION = 12;
  private static final int CRC_SIZE = 4;

  /**
   * One program's map.
   *
   * @param clockPid the PID whose packets carry its clock
   * @param streams its elementary streams
   */
  record Program(int clockPid, List<StreamListing> streams) {
    /** Returns the listing of a PID, or null. */
    @Nullable StreamListing listing(int pid) {
      return streams.stream().filter(stream -> stream.id() == pid).findFirst().orElse(null);
    }
  }

  private final Map<Integer, Integer> mapPids = new LinkedHashMap<>();
  private final Map<Integer, Program> programs = new HashMap<>();
  private final BitSet tablePids = new BitSet();
  private int version;
  private final Map<Integer, ByteArrayOutputStream> partial = new HashMap<>();

  /** Returns whether packets with this identifier carry tables. */
  boolean uses(int pid) {
    return pid == 0 || tablePids.get(pid);
  }

  /** Returns a number that changes whenever the tables do. */
  int version() {
    return version;
  }

  /** Returns the first program that lists a PID, or null. */
  @Nullable Program programOf(int pid) {
    for (int number : mapPids.keySet()) {
      Program program = programs.get(number);
      if (program != null && program.listing(pid) != null) {
        return program;
      }
    }
    return null;
  }

  /** Returns the number of the first program that lists a PID, or -1. */
  int numberOf(int pid) {
    Program wanted = programOf(pid);
    return mapPids.keySet().stream()
        .filter(number -> wanted != null && wanted.equals(programs.get(number)))
        .findFirst()
        .orElse(-1);
  }

  /** Returns the program with a number, or null if the tables no longer have it. */
  @Nullable Program program(int number) {
    return programs.get(number);
  }

  void add(TransportPacket packet) {
    int from = packet.payloadStart();
    if (packet.beginsUnit() && from < packet.end()) {
      int section = Math.min(from + 1 + u8(packet.data(), from), packet.end());
      append(packet, from + 1, section);
      partial.put(packet.pid(), new ByteArrayOutputStream());
      from = section;
    }
    append(packet, from, packet.end());
  }

  private void append(TransportPacket packet, int from, int to) {
    ByteArrayOutputStream buffer = partial.get(packet.pid());
    if (buffer == null) {
      return;
    }
    buffer.write(packet.data(), from, to - from);
    byte[] section = buffer.toByteArray();
    int size = section.length < 3 ? Integer.MAX_VALUE : 3 + (u16(section, 1) & 0xfff);
    if (section.length >= size) {
      partial.remove(packet.pid());
      if (size >= MIN_SECTION && crc(section, size) == 0) {
        read(section, size - CRC_SIZE);
      }
    }
  }

  private void read(byte[] section, int end) {
    boolean current = (section[5] & 1) == 1;
    if (current && section[0] == ASSOCIATION_TABLE) {
      readAssociation(section, end);
    } else if (current && section[0] == MAP_TABLE && mapPids.containsKey(u16(section, 3))) {
      List<StreamListing> listed = new ArrayList<>();
      int at = 12 + (u16(section, 10) & 0xfff);
      for (; at + 5 <= end; at += 5 + (u16(section, at + 3) & 0xfff)) {
        int length = Math.min(u16(section, at + 3) & 0xfff, end - at - 5);
        listed.add(
            new StreamListing(
                u16(section, at + 1) & 0x1fff,
                u8(section, at),
                Bytes.text(section, at + 5, length)));
      }
      Program program = new Program(u16(section, 8) & 0x1fff, listed);
      version += program.equals(programs.put(u16(section, 3), program)) ? 0 : 1;
    }
  }

  private void readAssociation(byte[] section, int end) {
    Map<Integer, Integer> before = new HashMap<>(mapPids);
    if (section[7] == 0) { // The table has only this section.
      mapPids.clear();
    }
    for (int at = 8; at + 4 <= end && mapPids.size() < MAX_PROGRAMS; at += 4) {
      if (u16(section, at) != 0) {
        mapPids.put(u16(section, at), u16(section, at + 2) & 0x1fff);
      }
    }
    if (!before.equals(mapPids)) {
      version++;
      programs.keySet().retainAll(mapPids.keySet());
      tablePids.clear();
      mapPids.values().forEach(tablePids::set);
    }
  }

  /** The CRC of Annex A, which is 0 over an intact section. The JDK has only the reflected one. */
  static int crc(byte[] data, int size) {
    int crc = -1;
    for (int i = 0; i < size; i++) {
      crc ^= data[i] << 24;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
      }
    }
    return crc;
  }

  /**
   * Returns the streams in the order of their programs.
   *
   * @param stopAtGap whether to end at the first program whose map has not arrived
   */
  List<StreamListing> streams(boolean stopAtGap) {
    List<StreamListing> all = new ArrayList<>();
    for (int number : mapPids.keySet()) {
      Program program = programs.get(number);
      if (program != null) {
        all.addAll(program.streams());
      } else if (stopAtGap) {
        break;
      }
    }
    return all;
  }
}
