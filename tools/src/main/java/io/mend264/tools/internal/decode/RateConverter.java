package io.mend264.tools.internal.decode;

import io.mend264.streams.FrameRate;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Parses a frame rate written as 25, 12.5 or 30000/1001. */
final class RateConverter implements ITypeConverter<FrameRate> {
  @Override
  public FrameRate convert(String text) {
    Matcher parts = Pattern.compile("(\\d{1,6}(?:\\.\\d{1,3})?)(?:[/:](\\d{1,6}))?").matcher(text);
    if (parts.matches()) {
      BigInteger pictures = new BigDecimal(parts.group(1)).movePointRight(3).toBigInteger();
      BigInteger seconds = new BigInteger((parts.group(2) == null ? "1" : parts.group(2)) + "000");
      if (pictures.signum() > 0 && seconds.signum() > 0) {
        BigInteger common = pictures.gcd(seconds);
        return new FrameRate(pictures.divide(common).intValue(), seconds.divide(common).intValue());
      }
    }
    throw new TypeConversionException("'" + text + "' is not a rate such as 25 or 30000/1001");
  }
}
