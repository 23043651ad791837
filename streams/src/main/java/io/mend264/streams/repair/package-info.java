/** What a {@code Repairer} tells of its work, on the way and at the end. */
@NullMarked
package io.mend264.streams.repair;

import org.jspecify.annotations.NullMarked;
