package io.mend264.streams.internal.capture;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.rtp.MediaSection;
import io.mend264.streams.internal.rtp.RtpSession;
import io.mend264.streams.internal.rtp.SessionDescription;
import java.util.List;

/**
 * Reads the session descriptions in captured RTSP and SIP. Many cameras and phones give their
 * parameter sets only there, and nothing else says how their audio is coded.
 */
final class Signalling {
  private static final int MAX_MESSAGES = 1024;

  private final RtpSession session;
  private boolean foundSets;
  private int messages;

  Signalling(RtpSession session) {
    this.session = session;
  }

  /** Takes whole lines of any text. */
  void read(String text) {
    if (messages++ >= MAX_MESSAGES) {
      return;
    }
    List<NalUnit> sets = foundSets ? List.of() : SessionDescription.parameterSetsIn(text);
    if (!sets.isEmpty()) {
      foundSets = true;
      session.offerParameterSets(sets);
    }
    MediaSection.allIn(text).stream()
        .filter(MediaSection::isPlainAudio)
        .forEach(session::describeAudio);
  }
}
