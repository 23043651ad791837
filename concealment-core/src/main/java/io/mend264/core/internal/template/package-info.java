/** The published methods that fill a loss from similar places around it. */
@NullMarked
package io.mend264.core.internal.template;

import org.jspecify.annotations.NullMarked;
