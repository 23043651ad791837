/** What several commands share: files, options, progress and messages. */
@NullMarked
package io.mend264.tools.internal.common;

import org.jspecify.annotations.NullMarked;
