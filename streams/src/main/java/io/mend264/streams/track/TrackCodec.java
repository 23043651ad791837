package io.mend264.streams.track;

/** How a track's samples are coded. Later releases may add constants. */
public enum TrackCodec {
  /** H.264. The configuration is an AVCDecoderConfigurationRecord, if the container has one. */
  H264("H.264", 0),
  /** Raw AAC frames without ADTS or LATM headers. The configuration is an AudioSpecificConfig. */
  AAC("AAC", 0),
  /** MPEG audio layer I or II, one frame with its header in each sample. */
  MP2("MP2", 0),
  /** MPEG audio layer III, one frame with its header in each sample. */
  MP3("MP3", 0),
  /** AC-3, one frame in each sample. */
  AC3("AC-3", 0),
  /** E-AC-3; a sample is an independent frame with the frames that depend on it. */
  EAC3("E-AC-3", 0),
  /** Opus packets. The configuration is the OpusHead of RFC 7845. */
  OPUS("Opus", 0),
  /** G.711 A-law. */
  ALAW("G.711 A-law", 1),
  /** G.711 mu-law. */
  MULAW("G.711 mu-law", 1),
  /** Unsigned 8-bit PCM. */
  PCM_U8("PCM", 1),
  /** Signed 8-bit PCM. */
  PCM_S8("PCM", 1),
  /** Signed 16-bit PCM, low byte first. */
  PCM_S16LE("PCM", 2),
  /** Signed 16-bit PCM, high byte first. */
  PCM_S16BE("PCM", 2),
  /** Signed 24-bit PCM, low byte first. */
  PCM_S24LE("PCM", 3),
  /** Signed 24-bit PCM, high byte first. */
  PCM_S24BE("PCM", 3),
  /** Signed 32-bit PCM, low byte first. */
  PCM_S32LE("PCM", 4),
  /** Signed 32-bit PCM, high byte first. */
  PCM_S32BE("PCM", 4),
  /** 32-bit floating-point PCM, low byte first. */
  PCM_F32LE("PCM", 4),
  /** 32-bit floating-point PCM, high byte first. */
  PCM_F32BE("PCM", 4),
  /** Any other codec, which {@link MediaTrack#tag} identifies. Its samples are passed on unread. */
  OTHER("unknown", 0);

  private final String label;
  private final int bytesPerSample;

  TrackCodec(String label, int bytesPerSample) {
    this.label = label;
    this.bytesPerSample = bytesPerSample;
  }

  /** Returns the codec's usual name. */
  public String label() {
    return label;
  }

  /** Returns the bytes of one channel's sample in PCM and G.711, and 0 for all other codecs. */
  public int bytesPerSample() {
    return bytesPerSample;
  }
}
