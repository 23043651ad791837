package io.mend264.streams.internal.repair;

import io.mend264.streams.internal.sample.MediaSample;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The samples that have been read and may still be needed, numbered from 0. Damage can call for
 * decoding from the last key picture, which may lie any distance back, so what exceeds a bound
 * waits on disk. Any thread may call it.
 */
final class SampleLog implements Closeable {
  private static final int PAGES_IN_MEMORY = 12;

  /** The scanner, the decoder and the copier each read at a place of their own. */
  private static final int PAGES_RELOADED = 4;

  private final Path folder;
  private final int pageBytes;
  private final NavigableMap<Long, LogPage> pages = new TreeMap<>();
  private final Deque<LogPage> inMemory = new ArrayDeque<>();
  private final Deque<LogPage> reloaded = new ArrayDeque<>();
  private long size;

  /** Creates a log that holds about 16 pages in memory, and the rest in files in a folder. */
  SampleLog(Path folder, int pageBytes) {
    this.folder = folder;
    this.pageBytes = pageBytes;
  }

  /** Returns the number of samples ever added. */
  synchronized long size() {
    return size;
  }

  /** Adds a sample, with how far the input had been read by then. */
  synchronized void add(MediaSample sample, long bytesRead) throws IOException {
    if (inMemory.isEmpty() || inMemory.getLast().bytes() >= pageBytes) {
      if (inMemory.size() == PAGES_IN_MEMORY) {
        inMemory.getFirst().store(folder);
        inMemory.removeFirst();
      }
      inMemory.add(new LogPage());
      pages.put(size, inMemory.getLast());
    }
    inMemory.getLast().add(sample, bytesRead);
    size++;
  }

  /** Returns a sample that has not been released. */
  synchronized MediaSample get(long number) throws IOException {
    var entry = pages.floorEntry(number);
    LogPage page = entry.getValue();
    if (!page.isLoaded()) {
      if (reloaded.size() == PAGES_RELOADED) {
        reloaded.removeFirst().unload();
      }
      page.load();
      reloaded.add(page);
    }
    return page.get((int) (number - entry.getKey()));
  }

  /** Returns how far the input had been read at a sample that has not been released. */
  synchronized long bytesReadAt(long number) {
    var entry = pages.floorEntry(number);
    return entry.getValue().bytesReadAt((int) (number - entry.getKey()));
  }

  /** Says that no sample before this one will be asked for again. */
  synchronized void releaseBefore(long number) throws IOException {
    while (pages.size() > 1 && pages.higherKey(pages.firstKey()) <= number) {
      LogPage page = pages.pollFirstEntry().getValue();
      inMemory.remove(page);
      reloaded.remove(page);
      page.delete();
    }
  }

  @Override
  public synchronized void close() throws IOException {
    while (!pages.isEmpty()) {
      pages.pollFirstEntry().getValue().delete();
    }
  }
}
