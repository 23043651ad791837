package io.mend264.codec.internal.parse;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Rbsp;
import java.nio.ByteBuffer;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.jcodec.codecs.common.biari.MDecoder;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The time for one bin of random data, over 64 contexts, beside JCodec's engine. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(CabacBenchmark.BINS)
public class CabacBenchmark {
  static final int BINS = 200_000;

  private final byte[] data = new byte[BINS / 4];
  private final Rbsp in = new Rbsp();

  /** Makes data without zero bytes, which need no escaping. */
  @Setup
  public void fill() {
    Random random = new Random(1);
    for (int i = 0; i < data.length; i++) {
      data[i] = (byte) (1 + random.nextInt(254));
    }
    in.load(NalUnit.of(data));
  }

  @Benchmark
  public int bin() {
    CabacEngine engine = new CabacEngine(in);
    in.seek(8);
    engine.start();
    int ones = 0;
    for (int i = 0; i < BINS; i++) {
      ones += engine.decision(i & 63);
    }
    return ones;
  }

  @Benchmark
  public int binJcodec() {
    MDecoder engine = new MDecoder(ByteBuffer.wrap(data, 1, data.length - 1), new int[2][64]);
    int ones = 0;
    for (int i = 0; i < BINS; i++) {
      ones += engine.decodeBin(i & 63);
    }
    return ones;
  }
}
