package io.mend264.streams.internal.matroska;

import io.mend264.streams.internal.io.ByteInput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The header of an EBML element.
 *
 * @param id the identifier, with its length marker
 * @param headerSize the bytes of the identifier and the size
 * @param size the bytes of the body
 */
record Element(int id, int headerSize, long size) {
  static final int SEGMENT = 0x18538067;
  static final int INFO = 0x1549a966;
  static final int TIMESTAMP_SCALE = 0x2ad7b1;
  static final int DATE = 0x4461;
  static final int VIDEO = 0xe0;
  static final int AUDIO = 0xe1;
  static final int COLOUR = 0x55b0;
  static final int PROJECTION = 0x7670;
  static final int BLOCK_DURATION = 0x9b;
  static final int REFERENCE_BLOCK = 0xfb;
  static final int TRACKS = 0x1654ae6b;
  static final int TRACK_ENTRY = 0xae;
  static final int TRACK_NUMBER = 0xd7;
  static final int CODEC_ID = 0x86;
  static final int CODEC_PRIVATE = 0x63a2;
  static final int DEFAULT_DURATION = 0x23e383;
  static final int CONTENT_ENCODINGS = 0x6d80;
  static final int CONTENT_ENCODING = 0x6240;
  static final int CONTENT_COMPRESSION = 0x5034;
  static final int COMPRESSION_ALGORITHM = 0x4254;
  static final int COMPRESSION_SETTINGS = 0x4255;
  static final int CONTENT_ENCRYPTION = 0x5035;
  static final int CLUSTER = 0x1f43b675;
  static final int TIMESTAMP = 0xe7;
  static final int SIMPLE_BLOCK = 0xa3;
  static final int BLOCK_GROUP = 0xa0;
  static final int BLOCK = 0xa1;
  static final int VOID = 0xec;
  static final int CRC = 0xbf;

  /** Returns the header at an offset from the input's position, or null if there is none. */
  static @Nullable Element peek(ByteInput input, int at) throws IOException {
    int idSize = numberSize(input, at);
    int sizeSize = idSize == 0 || idSize > 4 ? 0 : numberSize(input, at + idSize);
    if (sizeSize == 0) {
      return null;
    }
    int id = (int) input.bigEndian(at, idSize);
    return new Element(id, idSize + sizeSize, number(input, at + idSize, sizeSize));
  }

  /** Returns the size of a variable-length number and requests it, or 0 if there is none. */
  static int numberSize(ByteInput input, int at) throws IOException {
    if (!input.request(at + 1) || input.u8(at) == 0) {
      return 0;
    }
    int size = Integer.numberOfLeadingZeros(input.u8(at)) - 23;
    return input.request(at + size) ? size : 0;
  }

  static long number(ByteInput input, int at, int size) {
    return input.bigEndian(at, size) & ((1L << (7 * size)) - 1);
  }

  /**
   * Returns whether the children are wanted. Such elements are entered whatever their size says, so
   * unknown and wrong sizes do no harm.
   */
  boolean isEntered() {
    return switch (id) {
      case SEGMENT, INFO, TRACKS, TRACK_ENTRY, CLUSTER, BLOCK_GROUP -> true;
      case VIDEO, AUDIO, COLOUR, PROJECTION -> true;
      case CONTENT_ENCODINGS, CONTENT_ENCODING, CONTENT_COMPRESSION -> true;
      default -> false;
    };
  }

  /** Returns whether the size is the one that stands for "unknown", all of whose bits are set. */
  boolean isUnsized() {
    int idSize = 4 - Integer.numberOfLeadingZeros(id) / 8;
    return size == (1L << (7 * (headerSize - idSize))) - 1;
  }

  boolean isBlock() {
    return id == SIMPLE_BLOCK || id == BLOCK;
  }

  /** Returns whether this is the file's header, the segment or one of the segment's children. */
  boolean isTopLevel() {
    return switch (id) {
      case SEGMENT, INFO, TRACKS, CLUSTER -> true;
      // EBML, SeekHead, Cues, Tags, Chapters and Attachments
      case 0x1a45dfa3, 0x114d9b74, 0x1c53bb6b, 0x1254c367, 0x1043a770, 0x1941a469 -> true;
      default -> false;
    };
  }

  /** Returns whether this may come after the first cluster has begun. */
  boolean fitsAmongClusters() {
    return switch (id) {
      case SIMPLE_BLOCK, BLOCK_GROUP, BLOCK, VOID -> true;
      // Also Position, PrevSize, ReferencePriority and DiscardPadding
      case TIMESTAMP, CRC, 0xa7, 0xab, BLOCK_DURATION, 0xfa, REFERENCE_BLOCK, 0x75a2 -> size <= 8;
      // BlockAdditions, CodecState and SilentTracks
      case 0x75a1, 0xa4, 0x5854 -> true;
      default -> isTopLevel();
    };
  }
}
