/**
 * Repairs a recording in one pass: intact pictures are copied and damaged spans are re-encoded.
 * Start at {@link io.mend264.streams.internal.repair.RepairRun}.
 */
@NullMarked
package io.mend264.streams.internal.repair;

import org.jspecify.annotations.NullMarked;
