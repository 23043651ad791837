package io.mend264.core.internal.preset;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The fitted constants of a small convolutional network, which {@link Activations} evaluates. Every
 * layer but the last is rectified, and each layer between the first and the last adds its input to
 * its output.
 *
 * <p>The file is big-endian: the layer count, then for each layer its input and output channel
 * counts, its tap count and its dilation as ints, and for each output its weights and its bias as
 * floats.
 */
final class Network {
  final List<Layer> layers;

  Network(List<Layer> layers) {
    this.layers = List.copyOf(layers);
  }

  /** Reads the network that is packaged under a name. */
  static Network load(String name) {
    try (InputStream in = Network.class.getResourceAsStream(name + ".net")) {
      if (in == null) {
        throw new IOException("the resource " + name + ".net is missing: rebuild concealment-core");
      }
      return read(ByteBuffer.wrap(in.readAllBytes()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Network read(ByteBuffer file) {
    List<Layer> layers = new ArrayList<>();
    for (int remaining = file.getInt(); remaining > 0; remaining--) {
      Layer layer = new Layer(file.getInt(), file.getInt(), file.getInt(), file.getInt());
      for (float[] row : layer.weights) {
        file.asFloatBuffer().get(row);
        file.position(file.position() + row.length * Float.BYTES);
      }
      layers.add(layer);
    }
    return new Network(layers);
  }

  /** A convolution with 1 tap, 3 taps along a row, or 5 taps in a cross. */
  static final class Layer {
    final int inputs;
    final int outputs;
    final int taps;
    final int dilation;

    /** For each output: the weights, tap after tap with all inputs in each, and then the bias. */
    final float[][] weights;

    Layer(int inputs, int outputs, int taps, int dilation) {
      this.inputs = inputs;
      this.outputs = outputs;
      this.taps = taps;
      this.dilation = dilation;
      this.weights = new float[outputs][inputs * taps + 1];
    }

    /** Returns how far ahead a tap reads in a flat array whose rows are {@code stride} apart. */
    int offset(int tap, int stride) {
      int distance = tap == 0 ? 0 : tap <= 2 ? dilation : dilation * stride;
      return tap % 2 == 0 ? distance : -distance;
    }
  }
}
