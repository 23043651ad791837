package io.mend264.streams.internal.repair;

import io.mend264.codec.UnitUsage;
import io.mend264.streams.repair.RepairSummary;
import io.mend264.streams.repair.RepairedSpan;
import io.mend264.streams.repair.TrackOutcome;
import io.mend264.streams.track.InputNote;
import java.util.List;

/** What a finished run did. */
record RunSummary(
    String inputFormat,
    long pictures,
    long copiedPictures,
    long renumberedPictures,
    long durationUs,
    List<RepairedSpan> spans,
    List<TrackOutcome> tracks,
    List<InputNote> notes,
    UnitUsage usage,
    List<String> warnings)
    implements RepairSummary {}
