package io.mend264.core.internal.preset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Fits {@link Blend}'s network. Drafts are slow to make, so a stock of them is kept, and each is
 * shown again and again: turned, mirrored and with black and white exchanged.
 */
final class BlendFit {
  final Backpropagation gradient;

  private final Blend[] blends = new Blend[2];
  private final Drafts[] turned = new Drafts[2];

  /** A block's drafts, and the true samples less the directional estimate; NaN where not lost. */
  record Lesson(Drafts drafts, float[] wanted) {}

  BlendFit(Network network, int methods) {
    gradient = new Backpropagation(network, Blend.capacity(16));
    for (int i = 0; i < 2; i++) {
      blends[i] = new Blend(network, 8 << i, methods);
      turned[i] = new Drafts(8 << i, methods);
    }
  }

  static List<Lesson> collect(Recipe recipe, Network directional, Examples examples, int count) {
    Drafter[] drafters = {
      new Drafter(recipe, directional, 8), new Drafter(recipe, directional, 16)
    };
    List<Lesson> lessons = new ArrayList<>();
    while (lessons.size() < count) {
      Examples.Example example = examples.next();
      Drafter drafter = drafters[example.blockSize() / 16];
      if (drafter.draft(example.damage(), example.address(), example.surface())) {
        lessons.add(lesson(drafter, example.truth()));
      }
    }
    return lessons;
  }

  private static Lesson lesson(Drafter drafter, float[] truth) {
    int size = drafter.drafts.blockSize;
    Drafts copy = new Drafts(size, drafter.drafts.methods);
    copy.contrast = drafter.drafts.contrast;
    Arrays.setAll(copy.maps, map -> drafter.drafts.maps[map].clone());
    float[] wanted = new float[copy.stride * copy.stride];
    Arrays.fill(wanted, Float.NaN);
    for (int i = 0; i < truth.length; i++) {
      wanted[copy.index(i % size, i / size)] = truth[i] - drafter.directional.estimate[i];
    }
    return new Lesson(copy, wanted);
  }

  /** Propagates a random variant of one lesson and returns its loss. */
  double learn(Lesson lesson, SplittableRandom random) {
    int turn = random.nextInt(8);
    int sign = random.nextBoolean() ? 1 : -1;
    Drafts drafts = turned[lesson.drafts().blockSize / 16];
    drafts.contrast = lesson.drafts().contrast;
    for (int map = 0; map < drafts.maps.length; map++) {
      boolean signed = map <= Drafts.SURFACE || (map > Drafts.SURENESS && map % 2 == 1);
      turn(lesson.drafts().maps[map], drafts.maps[map], drafts.stride, turn, signed ? sign : 1);
    }
    float[] wanted = new float[lesson.wanted().length];
    turn(lesson.wanted(), wanted, drafts.stride, turn, sign);
    float[] derivative = new float[wanted.length];
    double loss = loss(new Lesson(drafts, wanted), derivative);
    Blend blend = blends[drafts.blockSize / 16];
    for (int term = 0; term < blend.terms.length; term++) {
      for (int i = 0; i < wanted.length; i++) {
        gradient.outputGradients[term][i] = derivative[i] * drafts.contrast * blend.terms[term][i];
      }
    }
    gradient.propagate(blend.activations, wanted.length, drafts.stride);
    return loss;
  }

  /** Returns the loss of one lesson as it is, and writes the derivative by each estimate. */
  double loss(Lesson lesson, float[] derivative) {
    Blend blend = blends[lesson.drafts().blockSize / 16];
    blend.correct(lesson.drafts());
    float[] moves = blend.correction.clone();
    for (int i = 0; i < moves.length; i++) {
      moves[i] *= lesson.drafts().contrast;
    }
    return Backpropagation.loss(moves, lesson.wanted(), derivative);
  }

  /** The turn's bits say: transpose, mirror left to right, mirror top to bottom. */
  private static void turn(float[] from, float[] to, int side, int turn, int sign) {
    int stepX = ((turn & 1) == 0 ? 1 : side) * ((turn & 2) == 0 ? 1 : -1);
    int stepY = ((turn & 1) == 0 ? side : 1) * ((turn & 4) == 0 ? 1 : -1);
    int origin = -(side - 1) * (Math.min(stepX, 0) + Math.min(stepY, 0));
    for (int y = 0; y < side; y++) {
      for (int x = 0; x < side; x++) {
        to[y * side + x] = sign * from[origin + x * stepX + y * stepY];
      }
    }
  }
}
