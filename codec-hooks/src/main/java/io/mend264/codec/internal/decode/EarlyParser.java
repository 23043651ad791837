package io.mend264.codec.internal.decode;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.parse.ParsedSlice;
import io.mend264.codec.internal.parse.SliceParser;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameLayout;
import io.mend264.codec.internal.picture.FramePool;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;

/**
 * Entropy-decodes the next few pictures on other threads, when their units are known before the
 * decoder is sent them. The decoder then only derives their motion. A slice that is damaged, or
 * that the decoder reads differently, is parsed again in its turn, so the result is the same with
 * or without this stage.
 */
public final class EarlyParser {
  /** With fewer threads, one parser keeps them all busy, and the copying would be a loss. */
  private static final int MIN_THREADS = 4;

  private static final int MAX_PICTURES = 8;

  /** The stages in front of the decoder may hold this many pictures that have been sent. */
  private static final int HELD_PICTURES = 3;

  /** Each picture needs about two frames of memory; together they take a sixteenth of the heap. */
  private static final int HEAP_PER_FRAME = 32;

  /** A picture's slices, and how many units had been announced with its last. */
  private record Task(
      List<CodedSlice> slices,
      long end,
      FutureTask<IdentityHashMap<NalUnit, ParsedSlice>> result) {}

  private final EarlyHeaders headers = new EarlyHeaders();
  private final Queue<SliceTrial> idle = new ConcurrentLinkedQueue<>();
  private final Deque<NalUnit> unread = new ArrayDeque<>();
  private final Deque<Task> ahead = new ArrayDeque<>();
  private final Deque<Task> behind = new ArrayDeque<>();
  private final IdentityHashMap<NalUnit, Task> taskOf = new IdentityHashMap<>();
  private final Executor helpers;
  private final int window;
  private List<CodedSlice> gathered = new ArrayList<>();
  private int affordable = 1;
  private long read;
  private long sent;
  private long adopted;

  EarlyParser(Executor helpers, int threads) {
    this.helpers = helpers;
    window = threads < MIN_THREADS ? 0 : Math.min(MAX_PICTURES, 2 + threads / 3);
  }

  /** Takes note of the next unit that the decoder will be sent. */
  public void announce(NalUnit unit) {
    if (window > 0) {
      unread.add(unit);
    }
  }

  /** Says that the decoder has been sent the next unit, and starts on those that now come near. */
  public void noteSent() {
    sent++;
    while (!ahead.isEmpty() && ahead.peek().end <= sent) {
      behind.add(ahead.remove());
    }
    while (behind.size() > HELD_PICTURES) {
      Task passed = behind.remove();
      passed.result.cancel(false);
      passed.slices.forEach(slice -> taskOf.remove(slice.unit(), passed));
    }
    while (!unread.isEmpty() && (read < sent || ahead.size() < Math.min(window, affordable))) {
      gather(unread.remove());
    }
  }

  private void gather(NalUnit unit) {
    SliceHeader header = headers.read(unit);
    if (header != null) {
      if (!gathered.isEmpty()
          && !EarlyHeaders.continues(header, gathered.get(gathered.size() - 1).header())) {
        start(gathered);
        gathered = new ArrayList<>();
      }
      gathered.add(new CodedSlice(header, unit));
    }
    read++;
  }

  private void start(List<CodedSlice> slices) {
    long frame = FrameLayout.of(slices.get(0).header().parameters.sps).sizeBytes();
    affordable =
        (int) Math.min(window, Runtime.getRuntime().maxMemory() / (HEAP_PER_FRAME * frame));
    if (affordable > 0 && read > sent) {
      Task task = new Task(slices, read, new FutureTask<>(() -> parse(slices)));
      ahead.add(task);
      slices.forEach(slice -> taskOf.put(slice.unit(), task));
      helpers.execute(task.result);
    }
  }

  private IdentityHashMap<NalUnit, ParsedSlice> parse(List<CodedSlice> slices) {
    SliceTrial polled = idle.poll();
    SliceTrial trial = polled != null ? polled : new SliceTrial(new SliceParser(), new FramePool());
    IdentityHashMap<NalUnit, ParsedSlice> parsed = trial.keepIntact(slices);
    idle.add(trial);
    return parsed;
  }

  /** Returns how many slices the decoder has not had to parse. */
  public long adopted() {
    return adopted;
  }

  /** Puts a slice into its picture and returns true, if it has been parsed here. */
  boolean adopt(CodedPicture picture, Slice slice) {
    Task task = taskOf.get(slice.unit);
    if (task == null) {
      return false;
    }
    task.result.run(); // Does nothing unless no thread has been free for it.
    try {
      ParsedSlice parsed = task.result.get().get(slice.unit);
      boolean done = parsed != null && parsed.putInto(picture, slice);
      adopted += done ? 1 : 0;
      return done;
    } catch (ExecutionException parserWillTell) {
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
