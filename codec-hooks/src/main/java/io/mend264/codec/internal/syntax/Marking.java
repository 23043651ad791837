package io.mend264.codec.internal.syntax;

import java.util.ArrayList;
import java.util.List;

/**
 * How a reference picture changes the reference store (7.3.3.3).
 *
 * @param longTermIdr whether an IDR picture becomes a long-term reference
 * @param adaptive whether the operations replace the sliding window
 */
public record Marking(boolean longTermIdr, boolean adaptive, List<Operation> operations) {
  /** Marking by the sliding window alone. */
  public static final Marking SLIDING_WINDOW = new Marking(false, false, List.of());

  private static final int MAX_OPERATIONS = 66;

  /**
   * One {@code memory_management_control_operation}.
   *
   * @param picture the difference of picture numbers, or the long-term picture number
   * @param index the long-term frame index, or for operation 4 the largest one plus 1
   */
  public record Operation(int code, int picture, int index) {}

  static Marking read(Rbsp in, boolean idr, boolean field, Sps sps) {
    if (idr) {
      in.skip(1); // no_output_of_prior_pics_flag: every decoded picture is output
      return in.flag() ? new Marking(true, false, List.of()) : SLIDING_WINDOW;
    }
    if (!in.flag()) {
      return SLIDING_WINDOW;
    }
    List<Operation> operations = new ArrayList<>();
    int perFrame = field ? 2 : 1;
    for (int code = readCode(in); code != 0; code = readCode(in)) {
      int picture =
          switch (code) {
            case 1, 3 ->
                in.ue("difference_of_pic_nums_minus1", perFrame * sps.maxFrameNum() - 1) + 1;
            case 2 -> in.ue("long_term_pic_num", perFrame * Sps.MAX_REFERENCES - 1);
            default -> 0;
          };
      int index =
          switch (code) {
            case 3, 6 -> in.ue("long_term_frame_idx", Sps.MAX_REFERENCES - 1);
            case 4 -> in.ue("max_long_term_frame_idx_plus1", Sps.MAX_REFERENCES);
            default -> 0;
          };
      operations.add(new Operation(code, picture, index));
      SyntaxException.check("the number of operations", operations.size(), 0, MAX_OPERATIONS);
    }
    return new Marking(false, true, operations);
  }

  private static int readCode(Rbsp in) {
    return in.ue("memory_management_control_operation", 6);
  }

  /** Returns whether operation 5 empties the store and restarts the counters. */
  public boolean resets() {
    for (Operation operation : operations) {
      if (operation.code == 5) {
        return true;
      }
    }
    return false;
  }
}
