package io.mend264.streams.track;

import java.util.Locale;

/** One track of an input. Immutable; a track whose coding changes is replaced under the same id. */
public final class MediaTrack {
  /** What a track holds. */
  public enum Kind {
    /** Pictures. */
    VIDEO,
    /** Audio. */
    AUDIO,
    /** Subtitles or teletext. */
    SUBTITLES,
    /** Anything else, such as time codes and sensor readings. */
    DATA
  }

  private final int id;
  private final Kind kind;
  private final TrackCodec codec;
  private String codecName;
  private String tag = "";
  private byte[] configuration = new byte[0];
  private int sampleRate;
  private int channels;
  private String language = "und";
  private long timescale;

  private MediaTrack(int id, Kind kind, TrackCodec codec) {
    this.id = id;
    this.kind = kind;
    this.codec = codec;
    this.codecName = codec.label();
  }

  /** Returns a track of which nothing more is known. */
  public static MediaTrack of(int id, Kind kind, TrackCodec codec) {
    return new MediaTrack(id, kind, codec);
  }

  private MediaTrack copy() {
    MediaTrack copy = new MediaTrack(id, kind, codec);
    copy.codecName = codecName;
    copy.tag = tag;
    copy.configuration = configuration;
    copy.sampleRate = sampleRate;
    copy.channels = channels;
    copy.language = language;
    copy.timescale = timescale;
    return copy;
  }

  /** Returns this track with another {@link #tag} and {@link #codecName}. */
  public MediaTrack withTag(String containerTag, String name) {
    MediaTrack copy = copy();
    copy.tag = containerTag;
    copy.codecName = name.replaceAll("[^ -~]", "?");
    return copy;
  }

  /** Returns this track with a copy of another {@link #configuration}. */
  public MediaTrack withConfiguration(byte[] bytes) {
    MediaTrack copy = copy();
    copy.configuration = bytes.clone();
    return copy;
  }

  /** Returns this track with another sample rate and number of channels. */
  public MediaTrack withAudio(int hertz, int channelCount) {
    MediaTrack copy = copy();
    copy.sampleRate = hertz;
    copy.channels = channelCount;
    return copy;
  }

  /** Returns this track with another language; anything but three letters counts as unknown. */
  public MediaTrack withLanguage(String code) {
    MediaTrack copy = copy();
    copy.language = code.matches("[A-Za-z]{3}") ? code.toLowerCase(Locale.ROOT) : "und";
    return copy;
  }

  /** Returns this track with another {@link #timescale}. */
  public MediaTrack withTimescale(long ticksPerSecond) {
    MediaTrack copy = copy();
    copy.timescale = ticksPerSecond;
    return copy;
  }

  /** Returns a number that no other track of the input has: its track number, PID or the like. */
  public int id() {
    return id;
  }

  /** Returns what the track holds. */
  public Kind kind() {
    return kind;
  }

  /** Returns how its samples are coded. */
  public TrackCodec codec() {
    return codec;
  }

  /** Returns the codec's name to show to a user, also where it is {@link TrackCodec#OTHER}. */
  public String codecName() {
    return codecName;
  }

  /**
   * Returns the container's own name for a codec that is {@link TrackCodec#OTHER}, and says what
   * the configuration then is: {@code mp4:HANDLER:TYPE} with the whole sample entry, {@code
   * mkv:CODEC_ID} with the CodecPrivate, {@code ts:STREAM_TYPE} in hexadecimal with the
   * descriptors, or {@code ps:}, {@code flv:} or {@code avi:} and a number.
   */
  public String tag() {
    return tag;
  }

  /** Returns a copy of what a decoder needs first, as {@link TrackCodec} describes; often empty. */
  public byte[] configuration() {
    return configuration.clone();
  }

  /** Returns the audio's samples per second, or 0. */
  public int sampleRate() {
    return sampleRate;
  }

  /** Returns the number of audio channels, or 0. */
  public int channels() {
    return channels;
  }

  /** Returns the language's three letters by ISO 639-2, which are {@code und} if it is unknown. */
  public String language() {
    return language;
  }

  /** Returns the ticks per second in which the container counts this track's times, or 0. */
  public long timescale() {
    return timescale;
  }

  @Override
  public String toString() {
    return kind.name().toLowerCase(Locale.ROOT) + " track " + id + " (" + codecName + ")";
  }
}
