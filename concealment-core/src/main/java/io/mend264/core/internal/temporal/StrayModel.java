package io.mend264.core.internal.temporal;

import java.util.List;

/**
 * Predicts, along one axis, how far the motion in a lost region strays from what other pictures
 * suggest, given how far it strays at received places. It is a Gaussian process with a term for
 * each usual cause: the camera shakes or turns, all moves faster or slower, the later pictures are
 * the better guide, or one object changes its course.
 */
final class StrayModel {
  private static final float SHAKE = 1f;
  private static final float TURN = 0.4f;
  private static final float SPEED = 0.03f;
  private static final float CHANGE = 0.05f;
  private static final float OBJECT = 0.3f;
  private static final float OBJECT_SPEED = 0.1f;
  private static final float NEARNESS = 0.12f;
  private static final float KINSHIP = 0.6f;
  private static final float KIN_FLOOR = 1f;
  private static final float SCATTER = 0.75f;
  private static final float SCATTER_BY_SPEED = 0.04f;
  private static final float FLAT = 15f;
  private static final float MAJORITY = 0.4f;
  private static final float OVERLAY = 0.1f;
  private static final float LEAST_CREDIT = 0.0001f;
  private static final float OUTLIER = 1.5f;
  private static final float LEAST_SCALE = 0.05f;

  /**
   * A place in the picture, with what is expected there.
   *
   * @param x the position from the centre, as a share of the picture's diagonal
   * @param y the same downwards
   * @param pathX the expected displacement
   * @param pathY the same downwards
   * @param changeX the later pictures' displacement minus the earlier ones'
   * @param changeY the same downwards
   */
  record Place(float x, float y, float pathX, float pathY, float changeX, float changeY) {
    float speed() {
      return Math.abs(pathX) + Math.abs(pathY) + Math.abs(changeX) + Math.abs(changeY);
    }
  }

  private final Place[] places;
  private final boolean vertical;
  private final float scale;
  private final float stillBelow;
  private final double[] gains;
  private final float[] misses;
  private final float[] credits;

  /**
   * Fits the model.
   *
   * @param strays the measured minus the expected displacement at each place
   * @param firmness how well the samples fix each of them
   */
  StrayModel(List<Place> received, float[] strays, float[] firmness, boolean vertical) {
    this.places = received.toArray(new Place[0]);
    this.vertical = vertical;
    int count = places.length;
    credits = new float[count];
    float[] sizes = new float[count];
    float[] speeds = new float[count];
    for (int i = 0; i < count; i++) {
      credits[i] =
          LEAST_CREDIT + firmness[i] * firmness[i] / (firmness[i] * firmness[i] + FLAT * FLAT);
      sizes[i] = Math.abs(strays[i]);
      speeds[i] = places[i].speed();
    }
    scale = LEAST_SCALE + quantile(sizes, MAJORITY);
    stillBelow = OVERLAY * quantile(speeds, 0.5f) + 1e-3f;
    gains = new double[count];
    misses = new float[count];
    double[] covariances = new double[count * count];
    for (int i = 0; i < count; i++) {
      for (int j = 0; j <= i; j++) {
        covariances[i * count + j] = covariance(places[i], places[j]);
      }
    }
    for (int round = 0; round < 3; round++) {
      fit(covariances.clone(), strays);
    }
  }

  /** Returns the value that the given share of all credit does not exceed. */
  private float quantile(float[] values, float share) {
    float total = 0;
    for (float credit : credits) {
      total += credit;
    }
    float found = values.length == 0 ? 0 : Float.MAX_VALUE;
    for (float value : values) {
      float below = 0;
      for (int i = 0; i < values.length; i++) {
        below += values[i] <= value ? credits[i] : 0;
      }
      found = below >= share * total ? Math.min(found, value) : found;
    }
    return found;
  }

  /** Returns 0 for a caption or logo, which stands still while the scene moves, and else 1. */
  private float followsCamera(Place place) {
    float speed = place.speed() + 1e-2f;
    return speed * speed / (speed * speed + stillBelow * stillBelow);
  }

  /** Solves for the gains by Cholesky's method, doubting the places that the last fit missed. */
  private void fit(double[] matrix, float[] strays) {
    int count = places.length;
    double[] noise = new double[count];
    for (int i = 0; i < count; i++) {
      float miss = OUTLIER * misses[i];
      float scatter = SCATTER * scale + SCATTER_BY_SPEED * places[i].speed();
      noise[i] = (scatter * scatter + miss * miss) / credits[i];
      // The second term outweighs the rounding of the covariances.
      matrix[i * count + i] += noise[i] + 1e-4 * matrix[i * count + i];
      double rest = strays[i];
      for (int j = 0; j <= i; j++) {
        double sum = matrix[i * count + j];
        for (int k = 0; k < j; k++) {
          sum -= matrix[i * count + k] * matrix[j * count + k];
        }
        matrix[i * count + j] =
            j < i ? sum / matrix[j * count + j] : Math.sqrt(Math.max(sum, noise[i]));
        rest -= j < i ? matrix[i * count + j] * gains[j] : 0;
      }
      gains[i] = rest / matrix[i * count + i];
    }
    for (int i = count - 1; i >= 0; i--) {
      for (int j = i + 1; j < count; j++) {
        gains[i] -= matrix[j * count + i] * gains[j];
      }
      gains[i] /= matrix[i * count + i];
      misses[i] = (float) (noise[i] * gains[i]);
    }
  }

  private float covariance(Place a, Place b) {
    float dx = a.x - b.x;
    float dy = a.y - b.y;
    float apartX = a.pathX - b.pathX;
    float apartY = a.pathY - b.pathY;
    float far = (float) Math.sqrt(dx * dx + dy * dy) / NEARNESS;
    float sizeA = KIN_FLOOR + KINSHIP * a.speed();
    float sizeB = KIN_FLOOR + KINSHIP * b.speed();
    float unlike = 2 * (apartX * apartX + apartY * apartY) / (sizeA * sizeA + sizeB * sizeB);
    float own =
        (OBJECT * scale + OBJECT_SPEED * a.speed()) * (OBJECT * scale + OBJECT_SPEED * b.speed());
    return followsCamera(a)
            * followsCamera(b)
            * scale
            * scale
            * (SHAKE + TURN * (a.x * b.x + a.y * b.y))
        + SPEED * (vertical ? a.pathY * b.pathY : a.pathX * b.pathX)
        + CHANGE * (vertical ? a.changeY * b.changeY : a.changeX * b.changeX)
        + own / ((1 + far) * (1 + far) * (1 + unlike));
  }

  /** Returns the stray that is expected at a place. */
  float strayAt(Place place) {
    double sum = 0;
    for (int i = 0; i < places.length; i++) {
      sum += gains[i] * covariance(place, places[i]);
    }
    return (float) sum;
  }

  /** Returns the mean size of the strays. */
  float scale() {
    return scale;
  }

  /** Returns the mean size of what the model leaves unexplained. */
  float miss() {
    float sum = 0;
    float total = Float.MIN_NORMAL;
    for (int i = 0; i < places.length; i++) {
      sum += credits[i] * Math.abs(misses[i]);
      total += credits[i];
    }
    return sum / total;
  }
}
