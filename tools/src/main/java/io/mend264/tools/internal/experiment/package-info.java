/** Packet-loss experiments: from a definition, through runs, to tables and a report. */
@NullMarked
package io.mend264.tools.internal.experiment;

import org.jspecify.annotations.NullMarked;
