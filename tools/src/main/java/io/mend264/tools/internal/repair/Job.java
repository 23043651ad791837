package io.mend264.tools.internal.repair;

import io.mend264.tools.internal.common.StreamInput;
import java.nio.file.Path;

/** One input and where its repair goes. */
record Job(StreamInput input, Path output) {}
