package io.mend264.tools.internal.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EstimateTest {
  @Test
  void of_fiveValuesAndAGap_givesStudentsInterval() {
    Estimate estimate = Estimate.of(1, 2, Double.NaN, 3, 4, 5);
    assertThat(estimate.mean()).isEqualTo(3);
    assertThat(estimate.margin()).isCloseTo(1.9632, within(1e-4));
  }

  @Test
  void of_oneValue_hasNoInterval() {
    assertThat(Estimate.of(7)).isEqualTo(new Estimate(7, Double.NaN, 1));
  }

  @ParameterizedTest
  @CsvSource({"11, 2.2010", "19, 2.0930", "29, 2.0452", "99, 1.9842"})
  void quantile_pastTheTable_matchesPublishedValues(int freedom, double expected) {
    assertThat(Estimate.quantile(freedom)).isCloseTo(expected, within(2e-4));
  }
}
