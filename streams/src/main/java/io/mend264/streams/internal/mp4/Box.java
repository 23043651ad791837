package io.mend264.streams.internal.mp4;

import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A box, read on demand. A box that is missing is an empty one, and a child never reaches past its
 * parent, so that callers need few checks.
 *
 * @param type the four-character code
 * @param store where the bytes are
 * @param start the offset of the body in the store
 * @param end the offset after the body
 */
record Box(String type, Store store, long start, long end) {
  /** Larger boxes stay in the file, so that memory does not grow with a film's length. */
  private static final int MAX_IN_MEMORY = 8 << 20;

  private static final int MAX_CHILDREN = 1 << 16;

  /** Bytes that can be read in any order. */
  interface Store {
    /** Fills the buffer from an offset that, with the buffer's size, lies inside a box. */
    void read(long offset, ByteBuffer target) throws IOException;
  }

  /** Returns the box whose body is at the input's position, and moves the input past it. */
  static Box load(String type, ByteInput input, long size) throws IOException {
    if (size <= MAX_IN_MEMORY) {
      byte[] body = input.take((int) size);
      Store memory = (offset, target) -> target.put(body, (int) offset, target.remaining());
      return new Box(type, memory, 0, body.length);
    }
    input.makeSeekable();
    long start = input.position();
    input.skip(size);
    return new Box(type, input::readAt, start, input.position());
  }

  long size() {
    return end - start;
  }

  boolean isEmpty() {
    return size() == 0;
  }

  /** Returns the same box without the first bytes of its body. */
  Box after(int bytes) {
    return new Box(type, store, Math.min(start + bytes, end), end);
  }

  /** Returns the first bytes of the body, at most {@code limit}. */
  byte[] bytes(int limit) throws IOException {
    byte[] bytes = new byte[(int) Math.min(size(), limit)];
    store.read(start, ByteBuffer.wrap(bytes));
    return bytes;
  }

  Fields fields() {
    return new Fields(this);
  }

  List<Box> children() throws IOException {
    List<Box> children = new ArrayList<>();
    Box child = childAt(start);
    while (child != null && children.size() < MAX_CHILDREN) {
      children.add(child);
      child = childAt(child.end);
    }
    return children;
  }

  /** Returns whether the header of a box that fits lies at an offset in the body. */
  boolean hasChildAt(int offset) throws IOException {
    byte[] header = after(offset).bytes(8);
    return header.length == 8
        && Bytes.u32(header, 0) >= 8
        && Bytes.u32(header, 0) <= size() - offset
        && Bytes.text(header, 4, 4).matches("[ -~]{4}");
  }

  /** Returns the first descendant along a path of types, or an empty box. */
  Box find(String... path) throws IOException {
    Box parent = this;
    for (String wanted : path) {
      Box child = parent.childAt(parent.start);
      while (child != null && !child.type.equals(wanted)) {
        child = parent.childAt(child.end);
      }
      parent = child != null ? child : new Box(wanted, store, end, end);
    }
    return parent;
  }

  private @Nullable Box childAt(long offset) throws IOException {
    byte[] header = new Box(type, store, offset, end).bytes(16);
    if (header.length < 8) {
      return null;
    }
    long size = Bytes.u32(header, 0);
    int headerSize = size == 1 && header.length == 16 ? 16 : 8;
    size = headerSize == 16 ? Bytes.bigEndian(header, 8, 8) : size;
    long childEnd = size < headerSize || size > end - offset ? end : offset + size;
    return new Box(Bytes.text(header, 4, 4), store, offset + headerSize, childEnd);
  }
}
