package io.mend264.tools.internal.experiment;

import io.mend264.core.Frame;
import io.mend264.core.Plane;
import io.mend264.tools.internal.common.Size;
import io.mend264.tools.internal.common.UserFiles;
import io.mend264.tools.internal.common.VideoInfo;
import io.mend264.tools.internal.frames.FrameSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An input. Every run reads it again, so that memory does not grow with its length. */
record InputClip(Path file, @Nullable Size rawSize, VideoInfo info, Manifest.Input facts) {
  private static final String MEDIA =
      "y4m|yuv|i420|png|jpe?g|bmp|gif|tiff?|p[gpn]m|h?264|avc|jsv|jvt|26l|mp4|mov|mkv|ts|flv|avi";

  /** Returns the files that a name stands for; it may have wildcards, or be a folder's. */
  static List<Path> filesNamed(String name, Path folder) throws IOException {
    List<Path> files = new ArrayList<>();
    for (Path path : Wildcards.expand(name, folder)) {
      files.addAll(filesOf(path));
    }
    return files;
  }

  /** Returns the path itself, or the clips and images directly in it if it is a folder. */
  private static List<Path> filesOf(Path path) throws IOException {
    if (Files.isRegularFile(path) || (!Files.exists(path) && path.toString().contains("%"))) {
      return List.of(path);
    }
    if (!Files.isDirectory(path)) {
      if (Files.exists(path) || UserFiles.isStandardStream(path)) {
        throw new IllegalArgumentException("a pipe cannot be read many times; save it to a file");
      }
      throw new NoSuchFileException(path.toString());
    }
    try (Stream<Path> entries = Files.list(path)) {
      List<Path> files =
          entries
              .filter(file -> !String.valueOf(file.getFileName()).startsWith("."))
              .filter(file -> Files.isRegularFile(file) && UserFiles.extension(file).matches(MEDIA))
              .sorted()
              .toList();
      if (files.isEmpty()) {
        throw new IOException(path + " holds no clips or images; name the files themselves");
      }
      return files;
    }
  }

  /** Reads the first {@code limit} pictures once, to count them and take their digest. */
  static InputClip survey(Path file, String name, @Nullable Size givenSize, int limit)
      throws IOException {
    // One setting cannot suit clips of several sizes, so a size in the name comes first.
    boolean nameless = UserFiles.extension(file).matches("yuv|i420") && Size.inName(file) == null;
    Size rawSize = nameless ? givenSize : null;
    MessageDigest digest = Digests.sha256();
    try (FrameSource source = FrameSource.open(file, rawSize)) {
      Frame frame = source.next();
      if (frame == null) {
        throw new IOException(file + " has no pictures; check the file and its size");
      }
      Size size = Size.of(frame);
      int pictures = 0;
      for (; frame != null; frame = ++pictures < limit ? source.next() : null) {
        if (!size.fits(frame)) {
          throw new IOException(file + " changes size; use frames = " + pictures + " or fewer");
        }
        for (Plane plane : frame.planes()) {
          digest.update(plane.copy().data());
        }
      }
      String sha256 = HexFormat.of().formatHex(digest.digest());
      Manifest.Input facts =
          new Manifest.Input(name, size.width(), size.height(), pictures, sha256);
      return new InputClip(file, rawSize, source.info(), facts);
    }
  }

  FrameSource open() throws IOException {
    return FrameSource.open(file, rawSize);
  }

  Frame nextOf(FrameSource source) throws IOException {
    Frame frame = source.next();
    if (frame == null || !new Size(facts.width(), facts.height()).fits(frame)) {
      throw new IOException(file + " changed during the experiment; run it again");
    }
    return frame;
  }
}
