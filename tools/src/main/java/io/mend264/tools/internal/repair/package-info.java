/** The {@code repair} command, with its summaries and reports. */
@NullMarked
package io.mend264.tools.internal.repair;

import org.jspecify.annotations.NullMarked;
