package io.mend264.codec.internal.judge;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.NalUnit;
import io.mend264.codec.StreamScript;
import io.mend264.codec.internal.input.DelayPolicy;
import io.mend264.codec.internal.input.Input.SliceUnit;
import io.mend264.codec.internal.input.InputQueue;
import io.mend264.codec.internal.input.Marks;
import io.mend264.codec.internal.input.UsageCounter;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.Pps;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Holds the judge to tables, without decoding anything. {@link StreamScript} explains the words.
 */
class LossJudgeTest {
  /** Takes a stream's headers through the judge, as the decoder does. */
  private static final class Hearing {
    private final StreamScript script;
    private final Parameters parameters;
    private final List<PictureFacts> frames = new ArrayList<>();
    private History history = History.EMPTY;

    Hearing(String options) {
      script = new StreamScript(options);
      List<NalUnit> sets = script.parameterSets();
      parameters =
          new Parameters(
              new Sps(new Rbsp().load(sets.get(0))), new Pps(new Rbsp().load(sets.get(1))));
    }

    List<Arrival> arrivals(String words) {
      InputQueue queue = new InputQueue(DelayPolicy.FILE, new UsageCounter());
      script.units(words).forEach(queue::add);
      List<SliceHeader> headers = new ArrayList<>();
      List<Marks> marks = new ArrayList<>();
      for (InputQueue.Entry entry : queue.entries()) {
        if (entry.input() instanceof SliceUnit slice) {
          headers.add(new SliceHeader(new Rbsp().load(slice.unit()), parameters));
          marks.add(slice.marks());
        }
      }
      List<Arrival> arrivals = new ArrayList<>();
      for (int i = 0; i < headers.size(); i++) {
        List<SliceHeader> later = headers.subList(i + 1, headers.size());
        arrivals.add(
            new Arrival(headers.get(i), marks.get(i), false, later.stream().findFirst(), later));
      }
      return arrivals;
    }

    /** Returns the verdicts on a picture, up to the final one. */
    List<String> hear(Arrival arrival) {
      List<String> verdicts = new ArrayList<>();
      while (verdicts.size() < 8) {
        Verdict verdict = LossJudge.judge(history, arrival);
        verdicts.add(describe(verdict) + " " + verdict.reason());
        if (verdict instanceof Verdict.Decode decode) {
          PictureFacts facts = Planner.received(history, arrival, decode);
          history = history.withReceived(facts, arrival.header(), true);
          frames.add(facts);
        }
        if (verdict instanceof Verdict.Decode || verdict instanceof Verdict.Discard) {
          return verdicts;
        }
        Plan plan = Planner.plan(history, arrival, verdict);
        frames.addAll(plan.pictures());
        history = plan.history();
      }
      throw new AssertionError("no final verdict: " + verdicts);
    }

    private static String describe(Verdict verdict) {
      if (verdict instanceof Verdict.Decode decode) {
        return decode.start() + "#" + decode.frameNum();
      }
      if (verdict instanceof Verdict.MissingFrames gap) {
        return (gap.fromIdr() ? "MissingIdr*" : "Missing*") + gap.count();
      }
      if (verdict instanceof Verdict.MissingFirstField field && field.idr()) {
        return "MissingIdrField";
      }
      return verdict.getClass().getSimpleName();
    }
  }

  private static String verdicts(String options, String before, String rest) {
    Hearing hearing = new Hearing(options == null ? "" : options);
    List<Arrival> arrivals = hearing.arrivals((before == null ? "" : before) + " " + rest);
    int judged = arrivals.size() - hearing.arrivals(rest).size();
    arrivals.subList(0, judged).forEach(hearing::hear);
    return String.join(", ", hearing.hear(arrivals.get(judged)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          |                | P5 P6         | SEQUENCE#5 FIRST_PICTURE
          | D0 P1          | P2            | FRAME#2 IN_SEQUENCE
          | D0 P1-15       | P0            | FRAME#0 IN_SEQUENCE
          | D0 P1          | D0 P1         | SEQUENCE#0 IDR_PICTURE
          | D0 P1          | P4 P5         | Missing*2 NUMBER_SKIPS, FRAME#4 IN_SEQUENCE
          | D0 P1-14       | P1 P2         | Missing*2 NUMBER_SKIPS, FRAME#1 IN_SEQUENCE
          | D0 P1-4        | P1 P2         | MissingIdr*1 NUMBER_RESTARTS, FRAME#1 IN_SEQUENCE
          | D0 P1-14       | SETS P1 P2    | MissingIdr*1 SETS_SHOW_IDR, FRAME#1 IN_SEQUENCE
          | D0 P1-14 D0 P1-14 | P1 P2      | MissingIdr*1 IDR_IS_DUE, FRAME#1 IN_SEQUENCE
          poc0 | D0 P1-14  | P1/2 P2/4     | MissingIdr*1 COUNTS_SHOW_IDR, FRAME#1 IN_SEQUENCE
          poc0 | D0 P1-4   | P17 P18       | Missing*12 NUMBER_SKIPS, FRAME#1 IN_SEQUENCE
          | D0 P1          | P10 P3        | FRAME#2 NEXT_SLICE_DISAGREES
          | D0 P1          | P10 P2        | Discard NEXT_SLICE_DISAGREES
          | D0 P1          | P10           | FRAME#2 UNCONFIRMED
          poc0 | D0 P1/6   | P3/12 b3/8    | FRAME#2 NEXT_SLICE_DISAGREES
          | D0 P1          | P10!          | Missing*8 NUMBER_SKIPS, FRAME#10 IN_SEQUENCE
          | D0 P1-6        | D7 P8         | Discard NEXT_SLICE_DISAGREES
          poc0 | D0 P1-3   | P3/8 P4/10    | FRAME#3 REPEATED_NUMBER
          poc0 unordered | D0 P1-9 | P10/0 P11/2 | COUNTS#10 COUNTS_RESTART
          gaps | D0        | I5 P6         | PermittedGap GAPS_ALLOWED, FRAME#5 IN_SEQUENCE
          gaps | D0        | I5! P6        | Missing*4 NUMBER_SKIPS, FRAME#5 IN_SEQUENCE
          gaps | D0        | P3 P4         | Missing*2 NUMBER_SKIPS, FRAME#3 IN_SEQUENCE
          """)
  void judge_numbers(String options, String before, String rest, String expected) {
    assertThat(verdicts(options, before, rest)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          wide | D0 P1-15           | P0 P1        | Wraps EARLY_WRAP, FRAME#16 IN_SEQUENCE
          wide | D0 P1-29           | P0 P1        | Wraps EARLY_WRAP, FRAME#30 IN_SEQUENCE
          wide | D0 P1-15 P0-14     | P1 P2        | Missing*2 NUMBER_SKIPS, FRAME#33 IN_SEQUENCE
          wide | D0 P1-15 P0-15     | P16 P17      | Wraps FULL_RANGE, FRAME#32 IN_SEQUENCE
          wide | D0 P1-250          | P0 P1        | Missing*5 NUMBER_SKIPS, FRAME#0 IN_SEQUENCE
          poc0 | D0 P1-9            | P0/20 P1/22  | Wraps EARLY_WRAP, FRAME#10 IN_SEQUENCE
          poc0 | D0 P1-9            | P16 P17      | Missing*6 NUMBER_SKIPS, FRAME#0 IN_SEQUENCE
          | D0 P1-5                 | END P6       | FRAME#6 IN_SEQUENCE
          | D0 P1-5                 | END I6 P7    | FRAME#6 IN_SEQUENCE
          | D0 P1-5                 | END P8 P9    | Missing*2 NUMBER_SKIPS, FRAME#8 IN_SEQUENCE
          | D0 P1-5                 | END I11 P12  | SEQUENCE#11 SPLICE
          | D0 P1-14                | END P1 P2    | MissingIdr*1 SETS_SHOW_IDR, FRAME#1 IN_SEQUENCE
          poc0 | I5/20              | b6/16 b6/18  | FRAME#6 LEADING_PICTURE
          poc0 | I5/20 P6/26        | b7/22        | FRAME#7 IN_SEQUENCE
          poc0 | D0 P1/6 I2/12      | b3/8         | FRAME#3 IN_SEQUENCE
          """)
  void judge_earlyWrapsAndSplices(String options, String before, String rest, String expected) {
    assertThat(verdicts(options, before, rest)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          | D0@ P1-9@      | P30@! P31@     | Missing*20 CLOCK_AND_NUMBER, FRAME#14 IN_SEQUENCE
          | D0@ P1-9@      | P30@ P31@      | Missing*20 CLOCK_AND_NUMBER, FRAME#14 IN_SEQUENCE
          | D0@ P1-9@      | P26@!40 P27@   | Missing*16 CLOCK_AND_NUMBER, FRAME#10 IN_SEQUENCE
          | D0@ P1-9@      | P25@! P26@     | Missing*15 CLOCK_AND_NUMBER, FRAME#9 IN_SEQUENCE
          | D0@ P1-9@      | P26@ P27@      | FRAME#10 IN_SEQUENCE
          | D0@ P1-9@      | P26@!1 P27@    | FRAME#10 IN_SEQUENCE
          | D0@ P1-9@      | P11@60!1 P12@61 | Missing*1 NUMBER_SKIPS, FRAME#11 IN_SEQUENCE
          | D0@ P1-9@      | P12@40! P13@41 | MissingIdr*12 CLOCK_SHOWS_IDR, FRAME#12 IN_SEQUENCE
          | D0@ P1-4@ P5-9@7 | P10@60! P11@61 | FRAME#10 IN_SEQUENCE
          poc0 | D0@ P1-9@ | P50@! P51@     | Missing*40 CLOCK_AND_NUMBER, FRAME#2 IN_SEQUENCE
          poc0 | D0@ P1-9@ | P18@50! P19@51 | MissingIdr*18 CLOCK_SHOWS_IDR, FRAME#2 IN_SEQUENCE
          """)
  void judge_pausesAndOutages(String options, String before, String rest, String expected) {
    assertThat(verdicts(options, before, rest)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          D0^                  | P0_ P1^          | SECOND_FIELD#0 SECOND_FIELD
          D0^ P0_ P1^          | P2^ P2_          | MissingSecondField LONE_FIELD, FRAME#2 IN_SEQUENCE
          D0^ P0_              | P1_ P2^          | MissingFirstField LONE_FIELD, SECOND_FIELD#1 SECOND_FIELD
          D0^ P0_ P1^          | P2_ P3^          | MissingSecondField LONE_FIELD, MissingFirstField LONE_FIELD, SECOND_FIELD#2 SECOND_FIELD
          D0^ P0_              | P3_ P4^          | Missing*2 NUMBER_SKIPS, MissingFirstField LONE_FIELD, SECOND_FIELD#3 SECOND_FIELD
          D0^ P0_ P1-5         | P0_ P1^          | MissingIdrField LONE_FIELD, SECOND_FIELD#0 SECOND_FIELD
          D0^ P0_ P1^          | P9/3_ P2^        | SECOND_FIELD#1 NEXT_SLICE_DISAGREES
          D0^ P0_ P1^          | P2/3_ P2/4^      | UnpairedField UNPAIRED_FIELD, FRAME#2 IN_SEQUENCE
          D0^ P0_              | P1/2_ P1/3^ P2/4_ | FRAME#1 IN_SEQUENCE
          P7_                  | P8^ P8_          | UnpairedField UNPAIRED_FIELD, FRAME#8 IN_SEQUENCE
          D0^ P0_ P1/6 b2/2^   | b2/3_            | SECOND_FIELD#2 SECOND_FIELD
          D0^ P0_ P1/6         | b2/3_ b2/4^ b2/5_ P2/12 | MissingFirstField LONE_FIELD, SECOND_FIELD#2 SECOND_FIELD
          D0^ P0_ P1/6 b2/2^   | b2/5_ P2/12      | MissingSecondField LONE_FIELD, MissingFirstField LONE_FIELD, SECOND_FIELD#2 SECOND_FIELD
          """)
  void judge_fields(String before, String rest, String expected) {
    assertThat(verdicts("poc0 fields", before, rest)).isEqualTo(expected);
  }

  /** The third column is the order count of the picture after the place that is judged. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          poc0 | D0 P1/6 b2/2 b2/4 P2/12 b3/8 b3/10     | 10 | None[reason=NO_ROOM]
          poc0 | D0 P1/6 b2/2 b2/4 P2/12 b3/10          | 10 | Missing[count=1, reason=ORDER_HOLE]
          poc0 | D0 P1/6 b2/2 b2/4 P2/12 P3/18          | 12 | Missing[count=2, reason=ORDER_HOLE]
          poc0 | D0 P1-3 P4/12 P5/14                    | 12 | None[reason=NO_ROOM]
          poc0 | D0 P1/6 b2/2 b2/4 P2/12 b3/10 b3/4     | 10 | None[reason=NO_ROOM]
          poc0 | D0@ P1/6@ b2/2@ b2/4@ P2/12@ b3/10@ P3/14@ | 10 | Missing[count=1, reason=ORDER_HOLE]
          poc0 | D0@ P1/6@ b2/2@ b2/4@ P2/12@5 b3/10@4  | 10 | None[reason=NO_ROOM]
          | D0@ P1-9@ D0@15!                            | 0  | Missing[count=5, reason=CLOCK_HOLE]
          | D0@ P1-9@ D0@15!5                           | 0  | Missing[count=5, reason=CLOCK_HOLE]
          | D0@ P1-9@ D0@15!2                           | 0  | None[reason=PAUSE]
          | D0@ P1-9@ D0@15                             | 0  | None[reason=NO_ROOM]
          | D0@ P1-9@ P10@13!5                          | 20 | None[reason=PAUSE]
          | D0@ P1-4@ P5-9@7 D0@20!                     | 0  | None[reason=PAUSE]
          | D0@ P1-9@ D0@9000!                          | 0  | None[reason=PAUSE]
          """)
  void judge_displayOrder(String options, String stream, int poc, String expected) {
    Hearing hearing = new Hearing(options == null ? "" : options);
    hearing.arrivals(stream).forEach(hearing::hear);
    List<PictureFacts> shown = new ArrayList<>(hearing.frames);
    shown.sort(Comparator.comparingLong(PictureFacts::time));
    int at = shown.size() - 1;
    while (shown.get(at).poc() != poc) {
      at--;
    }
    PictureFacts after = shown.get(at);

    Hole hole =
        LossJudge.judge(
            hearing.history,
            new ShownPair(shown.get(at - 1), after, !after.restarts(), true, true, 100));

    assertThat(hole).hasToString(expected);
  }
}
