package io.mend264.codec.internal.access;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.NalUnit;
import io.mend264.codec.StreamScript;
import io.mend264.codec.internal.input.Marks;
import io.mend264.codec.internal.input.Preview;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.Pps;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@link StreamScript} explains the words. */
class SliceGrouperTest {
  private final StreamScript script = new StreamScript("poc0 fields");

  private CodedSlice slice(String word) {
    List<NalUnit> sets = script.parameterSets();
    Parameters parameters =
        new Parameters(
            new Sps(new Rbsp().load(sets.get(0))), new Pps(new Rbsp().load(sets.get(1))));
    NalUnit unit = script.units(word).get(0);
    return new CodedSlice(new SliceHeader(new Rbsp().load(unit), parameters), unit);
  }

  private static Marks marks(CodedSlice slice) {
    return Marks.at(slice.unit().timestampUs(), false, slice.unit().lostPackets());
  }

  /** The next slice is {@code ?} if it has not arrived, and {@code -} if there is none. */
  @ParameterizedTest
  @CsvSource({
    "P1, P1, NONE, ?, JOIN",
    "P1, P1, INSIDE, ?, JOIN",
    "P1, P1, SAME_START, ?, BEGIN",
    "P1, P1/8, NONE, ?, JOIN",
    "P1^, P1_, NONE, P2^, BEGIN",
    "b1/2, b1/4, NONE, P1, BEGIN",
    "P1, P2, NONE, ?, PENDING",
    "P1, P2, NONE, -, BEGIN",
    "P1, P2!, NONE, ?, BEGIN",
    "P1, P9, NONE, P1, Drop[reason=OUT_OF_PLACE]",
    "P1@1, P1@17!, NONE, ?, BEGIN"
  })
  void place_pictureIsOpen(
      String open, String word, Overlap overlap, String next, String expected) {
    SliceGrouper grouper =
        new SliceGrouper(
            () ->
                next.equals("?")
                    ? Preview.pending()
                    : Preview.of(next.equals("-") ? List.of() : List.of(slice(next).header())));
    grouper.begin(slice(open).header(), marks(slice(open)));
    CodedSlice slice = slice(word);

    assertThat(grouper.place(slice, marks(slice), header -> overlap)).hasToString(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "P1, P1, Drop[reason=DUPLICATE]",
    "P1@1, P1@1, Drop[reason=DUPLICATE]",
    "P1@1, P1@2, BEGIN",
    "P1, P2, BEGIN"
  })
  void place_afterAFinishedPicture(String used, String word, String expected) {
    SliceGrouper grouper = new SliceGrouper(Preview::pending);
    grouper.begin(slice(used).header(), marks(slice(used)));
    grouper.noteUsed(slice(used), marks(slice(used)));

    assertThat(grouper.place(slice(word), marks(slice(word)))).hasToString(expected);
  }
}
