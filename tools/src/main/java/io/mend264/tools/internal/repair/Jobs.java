package io.mend264.tools.internal.repair;

import io.mend264.streams.internal.mux.Container;
import io.mend264.tools.internal.common.StreamInput;
import io.mend264.tools.internal.common.UsageException;
import io.mend264.tools.internal.common.UserFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the command's files, folders and output into jobs, before any file is changed. */
final class Jobs {
  private static final String KINDS = "use .mp4, .mov, .mkv, .ts or .264";

  /** What is taken from a folder. A file that is named is taken whatever its extension. */
  private static final Set<String> VIDEO_EXTENSIONS =
      Set.of(
          "264", "3g2", "3gp", "avc", "avi", "dav", "f4v", "flv", "h264", "insv", "lrv", "m2t",
          "m2ts", "m4v", "mkv", "mov", "mp4", "mpeg", "mpg", "mts", "pcap", "pcapng", "ps", "rsv",
          "rtpdump", "tp", "trp", "ts", "vob");

  private static final Pattern OWN_OUTPUT =
      Pattern.compile(".*\\.(repaired|partial)(-\\d+)?\\.[^.]*", Pattern.DOTALL);

  /** An input, and the subfolder in which it was found. */
  private record Found(StreamInput input, Path subfolder) {}

  private final List<Job> jobs = new ArrayList<>();
  private final Set<String> taken = new HashSet<>();
  private final @Nullable String format;
  private boolean batch;
  private int passedOver;

  Jobs(List<StreamInput> named, @Nullable String output, @Nullable String format)
      throws IOException {
    this.format = format == null ? null : format.replaceFirst("^\\.", "").toLowerCase(Locale.ROOT);
    if (this.format != null && Container.of(this.format).isEmpty()) {
      throw new UsageException("--format must be mp4, mov, mkv, ts or 264, not '" + format + "'");
    }
    List<Found> inputs = findAll(named);
    Path target = output == null ? null : path(output);
    if (target != null && !batch && !isFolder(output, target)) {
      jobs.add(new Job(inputs.get(0).input, checked(inputs.get(0).input, target)));
      return;
    }
    if (target != null && !Files.isDirectory(target)) {
      if (Files.exists(target) || Container.of(UserFiles.extension(target)).isPresent()) {
        throw new UsageException("-o must be a folder for these inputs; " + target + " is a file");
      }
    }
    for (Found found : inputs) {
      reserve(fileOf(found.input));
    }
    for (Found found : inputs) {
      jobs.add(new Job(found.input, nameFor(found, target)));
    }
  }

  List<Job> all() {
    return jobs;
  }

  /** Returns whether there is a folder or more than one input. */
  boolean isBatch() {
    return batch;
  }

  /** Returns how many files in folders are not taken for recordings. */
  int passedOver() {
    return passedOver;
  }

  private List<Found> findAll(List<StreamInput> named) throws IOException {
    batch = named.size() > 1;
    List<Found> inputs = new ArrayList<>();
    for (StreamInput input : named) {
      Path file = input.file();
      if (file != null && Files.isDirectory(file)) {
        batch = true;
        search(input, file, file, inputs);
      } else {
        inputs.add(new Found(input, Path.of("")));
      }
    }
    if (inputs.isEmpty()) {
      throw new IOException(
          named.get(0).location() + " holds no file with a video's extension; name the files");
    }
    return inputs;
  }

  private void search(StreamInput like, Path root, Path folder, List<Found> inputs)
      throws IOException {
    List<Path> entries;
    try (Stream<Path> listing = Files.list(folder)) {
      entries = listing.sorted().toList();
    }
    for (Path entry : entries) {
      String name = String.valueOf(entry.getFileName());
      if (name.startsWith(".")) {
        continue;
      }
      if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS) && Files.isReadable(entry)) {
        search(like, root, entry, inputs);
      } else if (Files.isRegularFile(entry)
          && VIDEO_EXTENSIONS.contains(UserFiles.extension(entry))
          && !OWN_OUTPUT.matcher(name).matches()) {
        inputs.add(new Found(like.at(entry.toString()), root.relativize(folder)));
      } else {
        passedOver++;
      }
    }
  }

  private static Path path(String output) {
    try {
      return Path.of(output);
    } catch (InvalidPathException e) {
      throw new UsageException("-o", e);
    }
  }

  private static boolean isFolder(@Nullable String written, Path target) {
    return Files.isDirectory(target)
        || (written != null && (written.endsWith("/") || written.endsWith(File.separator)));
  }

  private Path checked(StreamInput input, Path target) throws IOException {
    Container container =
        Container.of(UserFiles.extension(target))
            .orElseThrow(() -> new UsageException("repair cannot write " + target + "; " + KINDS));
    if (format != null && Container.of(format).orElseThrow() != container) {
      throw new UsageException("--format " + format + " contradicts " + target + "; leave it out");
    }
    input.requireWritable(target);
    return target;
  }

  private static Path fileOf(StreamInput input) {
    Path file = input.file();
    if (file == null || UserFiles.isStandardStream(file)) {
      throw new UsageException(
          "repair " + input.location() + " on its own, and name a file to write with -o");
    }
    return file;
  }

  /** In a folder that the user named, the output of an earlier run is replaced. */
  private Path nameFor(Found found, @Nullable Path folder) {
    Path file = fileOf(found.input);
    String name = String.valueOf(file.getFileName());
    String stem = name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name;
    for (int attempt = 1; ; attempt++) {
      String own = stem + ".repaired" + (attempt == 1 ? "" : "-" + attempt) + "." + kindFor(file);
      Path output =
          folder == null ? file.resolveSibling(own) : folder.resolve(found.subfolder).resolve(own);
      if ((folder != null || !Files.exists(output, LinkOption.NOFOLLOW_LINKS)) && reserve(output)) {
        return output;
      }
    }
  }

  /** Returns whether a name was free. Memory cards do not tell letter cases apart. */
  private boolean reserve(Path file) {
    Path real;
    try {
      real = file.toRealPath();
    } catch (IOException notThereYet) {
      real = file.toAbsolutePath().normalize();
    }
    return taken.add(real.toString().toLowerCase(Locale.ROOT));
  }

  /** Matroska holds the most kinds of audio. */
  private String kindFor(Path input) {
    String extension = UserFiles.extension(input);
    if (format != null || Container.of(extension).isPresent()) {
      return format != null ? format : extension;
    }
    return switch (extension) {
      case "m2t", "m2ts", "mts", "tp", "trp" -> "ts";
      case "3g2", "3gp", "f4v", "flv", "insv", "lrv", "rsv" -> "mp4";
      default -> "mkv";
    };
  }
}
