/** The command that repairs a generated sample. */
@NullMarked
package io.mend264.tools.internal.demo;

import org.jspecify.annotations.NullMarked;
