package io.mend264.codec.internal.picture;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FramePoolTest {
  private final FramePool pool = new FramePool();

  private List<FrameBuffer> take(int count, int columns) {
    return Stream.generate(() -> pool.take(FrameLayout.basic(columns, 2), 0)).limit(count).toList();
  }

  @Test
  void take_afterFullPictureBufferAndPipelineWereFreed_allocatesNothing() {
    List<FrameBuffer> first = take(16 + 8, 3);
    first.forEach(FrameBuffer::release);
    assertThat(take(first.size(), 3)).containsExactlyInAnyOrderElementsOf(first);
  }

  @Test
  void take_anotherSize_reusesNothing() {
    List<FrameBuffer> first = take(2, 3);
    first.forEach(FrameBuffer::release);
    assertThat(take(2, 4)).doesNotContainAnyElementsOf(first);
  }
}
