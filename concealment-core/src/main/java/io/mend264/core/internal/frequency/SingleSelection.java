package io.mend264.core.internal.frequency;

/**
 * Adds a share γ of the strongest pair of basis functions in each iteration (Seiler and Kaup,
 * section II). With the low-pass filter of XFSE, the residual's spectrum is multiplied by the
 * filter both for the choice and for the coefficient.
 */
final class SingleSelection implements Selection {
  private final Extrapolator engine;
  private final float gamma;
  private final float[] filter;
  private final float[] gains;
  private final float[] energies;
  private float lastEnergy;

  /** XFSE's filter, a model of the spectrum of natural pictures (Koloda et al. 2014). */
  record LowPass(double gain, double bandwidth) {
    static final LowPass PUBLISHED = new LowPass(292.9, 0.0098);

    /** Returns H for frequencies in cycles per sample; 1 at zero, and never negative. */
    double at(double horizontal, double vertical) {
      double squared = bandwidth * bandwidth + horizontal * horizontal + vertical * vertical;
      double level = gain * bandwidth / (2 * Math.PI * squared * Math.sqrt(squared));
      double peak = gain / (2 * Math.PI * bandwidth * bandwidth);
      return Math.max(0, StrictMath.log(level) / StrictMath.log(peak));
    }
  }

  /** Makes the rule that treats all frequencies alike. */
  SingleSelection(Extrapolator engine, double gamma) {
    this.engine = engine;
    this.gamma = (float) gamma;
    filter = new float[engine.real.length];
    gains = new float[filter.length];
    energies = new float[filter.length];
    for (int bin = 0; bin < filter.length; bin++) {
      setFilter(bin, 1);
    }
  }

  /** Makes the rule that prefers low frequencies. */
  SingleSelection(Extrapolator engine, double gamma, LowPass lowPass) {
    this(engine, gamma);
    int size = engine.size;
    for (int bin = 0; bin < filter.length; bin++) {
      int k = bin / size;
      int l = Math.min(bin % size, size - bin % size);
      setFilter(bin, (float) lowPass.at((double) k / size, (double) l / size));
    }
  }

  private void setFilter(int bin, float value) {
    filter[bin] = value;
    gains[bin] = engine.isDuplicate(bin) ? 0 : value * value;
  }

  /** Returns the filtered amplitude of the strongest component that the last iteration saw. */
  float lastAmplitude() {
    return lastEnergy == 0 ? 0 : (float) Math.sqrt(lastEnergy) / engine.totalWeight();
  }

  @Override
  public boolean iterate() {
    int bin = engine.strongest(gains, energies);
    float total = engine.totalWeight();
    lastEnergy = energies[bin];
    if (lastEnergy <= NEGLIGIBLE * total * total) {
      return false;
    }
    float share = gamma * filter[bin] / total;
    engine.add(bin, share * engine.real[bin], share * engine.imaginary[bin]);
    return true;
  }
}
