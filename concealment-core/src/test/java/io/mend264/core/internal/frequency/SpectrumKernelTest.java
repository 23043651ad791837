package io.mend264.core.internal.frequency;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.core.internal.frequency.SpectrumKernel.Spectra;
import io.mend264.core.internal.spatial.KernelSelector;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpectrumKernelTest {
  private final SpectrumKernel vector = new VectorSpectrumKernel();

  private static Spectra noise(int size) {
    Spectra spectra = new Spectra(size);
    SplittableRandom random = new SplittableRandom(size);
    for (float[] values :
        new float[][] {
          spectra.real, spectra.imaginary, spectra.weightReal, spectra.weightImaginary
        }) {
      for (int i = 0; i < values.length; i++) {
        values[i] = (float) random.nextDouble(-1, 1);
      }
    }
    return spectra;
  }

  @Test
  void selector_pastTheHeadStart_findsTheVectorKernel() throws InterruptedException {
    KernelSelector<SpectrumKernel> selector =
        KernelSelector.of(SpectrumKernel.class, new PlainSpectrumKernel(32));
    selector.start();
    Thread.sleep(100);
    selector.finish(1);
    assertThat(selector.start()).isInstanceOf(VectorSpectrumKernel.class);
  }

  @ParameterizedTest
  @ValueSource(ints = {32, 64})
  void vectorKernel_anyBin_givesThePlainBits(int size) {
    SpectrumKernel plain = new PlainSpectrumKernel(size);
    Spectra expected = noise(size);
    Spectra actual = noise(size);
    float[] gains = new float[expected.real.length];
    Arrays.fill(gains, 0.3f);
    float[] expectedEnergies = new float[gains.length];
    float[] actualEnergies = new float[gains.length];
    for (int bin = 0; bin < gains.length; bin += 7) {
      plain.subtract(expected, bin, 0.37f, -0.81f);
      vector.subtract(actual, bin, 0.37f, -0.81f);
      assertThat(vector.strongest(actual, gains, actualEnergies))
          .isEqualTo(plain.strongest(expected, gains, expectedEnergies));
    }
    assertThat(actual.real).isEqualTo(expected.real);
    assertThat(actual.imaginary).isEqualTo(expected.imaginary);
    assertThat(actualEnergies).isEqualTo(expectedEnergies);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 17, 530, 542})
  void strongest_equalPeaks_isTheFirst(int first) {
    Spectra spectra = new Spectra(32);
    float[] gains = new float[spectra.real.length];
    Arrays.fill(gains, 1);
    spectra.real[first] = -3;
    spectra.imaginary[gains.length - 1] = 3;
    float[] energies = new float[gains.length];
    assertThat(vector.strongest(spectra, gains, energies)).isEqualTo(first);
    assertThat(new PlainSpectrumKernel(32).strongest(spectra, gains, energies)).isEqualTo(first);
  }
}
