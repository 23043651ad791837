package io.mend264.streams.internal.mpeg;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The program association and program map tables, as far as they have arrived intact. */
final class ProgramTables {
  private static final int ASSOCIATION_TABLE = 0;
  private static final int MAP_TABLE = 2;
  private static final int MAX_PROGRAMS = 256;
  private static final int MIN_SECTION = 12;
  private static final int CRC_SIZE = 4;

  /** One elementary stream of a program. */
  record Stream(int pid, int type) {}

  private final Map<Integer, Integer> mapPids = new LinkedHashMap<>();
  private final Map<Integer, List<Stream>> streams = new HashMap<>();
  private final Map<Integer, ByteArrayOutputStream> partial = new HashMap<>();

  /** Returns whether packets with this identifier carry tables. */
  boolean uses(int pid) {
    return pid == 0 || mapPids.containsValue(pid);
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
    if (section[0] == ASSOCIATION_TABLE) {
      for (int at = 8; at + 4 <= end && mapPids.size() < MAX_PROGRAMS; at += 4) {
        if (u16(section, at) != 0) {
          mapPids.put(u16(section, at), u16(section, at + 2) & 0x1fff);
        }
      }
    } else if (section[0] == MAP_TABLE && mapPids.containsKey(u16(section, 3))) {
      List<Stream> listed = new ArrayList<>();
      int at = 12 + (u16(section, 10) & 0xfff);
      for (; at + 5 <= end; at += 5 + (u16(section, at + 3) & 0xfff)) {
        listed.add(new Stream(u16(section, at + 1) & 0x1fff, u8(section, at)));
      }
      streams.put(u16(section, 3), listed);
    }
  }

  /** The CRC of Annex A, which is 0 over a sound section. The JDK has only the reflected one. */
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
  List<Stream> streams(boolean stopAtGap) {
    List<Stream> all = new ArrayList<>();
    for (int program : mapPids.keySet()) {
      if (stopAtGap && !streams.containsKey(program)) {
        break;
      }
      all.addAll(streams.getOrDefault(program, List.of()));
    }
    return all;
  }
}
