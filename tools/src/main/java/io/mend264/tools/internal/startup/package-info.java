/** What the launcher runs to learn which classes to archive. */
@NullMarked
package io.mend264.tools.internal.startup;

import org.jspecify.annotations.NullMarked;
