package io.mend264.streams.internal.mp4;

import io.mend264.streams.internal.io.ByteInput;
import java.io.IOException;

/** Recognises and finds the boxes at the top level of a file that may be damaged. */
final class TopLevel {
  static final int SEARCH_STEP = 256 << 10;

  /** How far from the end a movie box is looked for: room for the index of a day of video. */
  private static final int MOVIE_REACH = 128 << 20;

  /** A larger box of an unknown type is taken for damage. */
  private static final int MAX_SKIPPED = 1 << 20;

  private final ByteInput input;

  TopLevel(ByteInput input) {
    this.input = input;
  }

  /** A box is skipped only if its size leads to another box, or if it is too large to check. */
  boolean isSkippable(String type, long size) throws IOException {
    if (size > MAX_SKIPPED) {
      return "moov free skip uuid udta meta sidx mfra".contains(type);
    }
    if (!isType(4)) {
      return false;
    }
    if (!input.request((int) size + 8)) {
      return input.available() >= size;
    }
    return isType((int) size + 4) || input.isZeros((int) size, (int) size + 8);
  }

  /** Returns whether the input ends at an offset, or goes on there with a box. */
  boolean endsBox(int at) throws IOException {
    return input.request(at + 8) ? input.u8(at) == 0 && isType(at + 4) : input.available() == at;
  }

  private boolean isType(int offset) {
    for (int i = offset; i < offset + 4; i++) {
      if (input.u8(i) < ' ' || input.u8(i) > '~') {
        return false;
      }
    }
    return true;
  }

  /** Returns the offset of the next box with media or an index, from an offset on, or -1. */
  int findBox(int from) throws IOException {
    int reach = input.upTo(SEARCH_STEP);
    for (int at = from; at + 8 <= reach; at++) {
      if (beginsBox(at)) {
        return at;
      }
    }
    return -1;
  }

  /** Returns whether a box with media or an index begins at a requested offset. */
  boolean beginsBox(int at) throws IOException {
    return input.u8(at + 4) == 'm'
        && (input.hasTag(at + 4, "mdat")
            || ((input.hasTag(at + 4, "moof") || input.hasTag(at + 4, "moov")) && hasChild(at)));
  }

  /** Any four bytes occur by chance in a long film; a small box just after them does not. */
  private boolean hasChild(int at) throws IOException {
    return input.request(at + 16) && input.u8(at + 8) == 0 && isType(at + 12);
  }

  /** Moves to a movie box at an expected position or near the end, and returns whether it could. */
  boolean seekMovie(long expected) throws IOException {
    long resume = input.position();
    input.seek(Math.max(resume, Math.min(expected, input.size())));
    if (find("moov", SEARCH_STEP)) {
      return true;
    }
    input.seek(Math.max(resume, input.size() - MOVIE_REACH));
    return find("moov", MOVIE_REACH);
  }

  /** Returns the position of the last fragment box between two positions, or -1. */
  long fragmentBefore(long first, long position) throws IOException {
    for (long end = position;
        end > first && position - end < 8L * MOVIE_REACH;
        end -= SEARCH_STEP) {
      long found = -1;
      input.seek(Math.max(first, end - SEARCH_STEP));
      while (find("moof", end - input.position()) && input.position() < end) {
        found = input.position();
        input.skip(8);
      }
      if (found >= 0) {
        return found;
      }
    }
    return -1;
  }

  /** Moves to the next box of a type, and returns false if there is none within reach. */
  private boolean find(String type, long reach) throws IOException {
    long limit = input.position() + reach;
    while (input.position() < limit && input.request(20)) {
      int at = input.find(type, SEARCH_STEP);
      if (at < 0) {
        input.skip(Math.min(input.available(), SEARCH_STEP) - 8L);
      } else if (at >= 4 && hasChild(at - 4)) {
        input.skip(at - 4L);
        return true;
      } else {
        input.skip(at + 1L);
      }
    }
    return false;
  }
}
