package io.mend264.core.internal.frequency;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The loops on the Vector API, which needs no shifted copies. A row is whole vectors. */
public final class VectorSpectrumKernel implements SpectrumKernel {
  private static final VectorSpecies<Float> FLOATS =
      FloatVector.SPECIES_PREFERRED.length() > 16
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;

  /** Creates the kernel, for {@code Race} to find. */
  public VectorSpectrumKernel() {}

  @Override
  public void subtract(Spectra spectra, int bin, float a, float b) {
    int size = spectra.size;
    int u = bin / size;
    int v = bin % size;
    for (int k = 0; k <= size / 2; k++) {
      subtractRow(
          spectra, k * size, spectra.weightIndex(k - u, -v), spectra.weightIndex(k + u, v), a, b);
    }
  }

  private static void subtractRow(
      Spectra spectra, int row, int behind, int ahead, float a, float b) {
    for (int i = 0; i < spectra.size; i += FLOATS.length()) {
      FloatVector p = FloatVector.fromArray(FLOATS, spectra.weightReal, behind + i);
      FloatVector q = FloatVector.fromArray(FLOATS, spectra.weightReal, ahead + i);
      FloatVector r = FloatVector.fromArray(FLOATS, spectra.weightImaginary, behind + i);
      FloatVector s = FloatVector.fromArray(FLOATS, spectra.weightImaginary, ahead + i);
      FloatVector.fromArray(FLOATS, spectra.real, row + i)
          .sub(p.add(q).mul(a).add(r.sub(s).mul(-b)))
          .intoArray(spectra.real, row + i);
      FloatVector.fromArray(FLOATS, spectra.imaginary, row + i)
          .sub(r.add(s).mul(a).add(p.sub(q).mul(b)))
          .intoArray(spectra.imaginary, row + i);
    }
  }

  @Override
  public int strongest(Spectra spectra, float[] gains, float[] energies) {
    float most = writeEnergies(spectra, gains, energies);
    int at = 0;
    while (at + FLOATS.length() < energies.length
        && !FloatVector.fromArray(FLOATS, energies, at).eq(most).anyTrue()) {
      at += FLOATS.length();
    }
    while (at + 1 < energies.length && energies[at] != most) {
      at++;
    }
    return at;
  }

  private static float writeEnergies(Spectra spectra, float[] gains, float[] energies) {
    // Energies are not negative, so they sort as their bit patterns do, which is much cheaper.
    IntVector most = FloatVector.zero(FLOATS).reinterpretAsInts();
    for (int i = 0; i < energies.length; i += FLOATS.length()) {
      FloatVector real = FloatVector.fromArray(FLOATS, spectra.real, i);
      FloatVector imaginary = FloatVector.fromArray(FLOATS, spectra.imaginary, i);
      FloatVector energy =
          real.mul(real).add(imaginary.mul(imaginary)).mul(FloatVector.fromArray(FLOATS, gains, i));
      energy.intoArray(energies, i);
      most = most.max(energy.reinterpretAsInts());
    }
    return Float.intBitsToFloat(most.reduceLanes(VectorOperators.MAX));
  }
}
