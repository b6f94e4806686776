package org.sagaimu.deploy.internal.c;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Numbers and users' text as C literals. */
final class CText {
    private static final int LINE = 116;
    private static final Pattern PLACEHOLDER = Pattern.compile("@([A-Z_]+)@");

    private CText() {}

    /** Java's shortest form reads back as the same float. */
    static String real(float value) {
        return value + "f";
    }

    /** Every byte that could end the literal, start a trigraph or depend on the compiler's encoding is in octal. */
    static String string(String text) {
        StringBuilder literal = new StringBuilder("\"");
        for (byte one : text.getBytes(UTF_8)) {
            boolean plain = one >= ' ' && one <= '~' && "\"\\?".indexOf(one) < 0;
            literal.append(plain ? Character.toString(one) : String.format(Locale.ROOT, "\\%03o", one & 0xFF));
        }
        return literal.append('"').toString();
    }

    static Stream<String> reals(float[] values) {
        return IntStream.range(0, values.length).mapToObj(i -> real(values[i]));
    }

    static Stream<String> integers(int[] values) {
        return Arrays.stream(values).mapToObj(Integer::toString);
    }

    /** Floats that hold whole numbers, as integers. */
    static Stream<String> whole(float[] values) {
        return IntStream.range(0, values.length).mapToObj(i -> Integer.toString((int) values[i]));
    }

    /** A definition such as {@code const float x[] = {...};}, on lines of a readable length. */
    static String array(String declaration, Stream<String> values) {
        StringBuilder text = new StringBuilder(declaration).append("[] = {\n   ");
        int lineStart = text.length();
        for (String value : values.toList()) {
            if (text.length() - lineStart + value.length() > LINE) {
                lineStart = text.append("\n   ").length();
            }
            text.append(' ').append(value).append(',');
        }
        return text.append("\n};\n").toString();
    }

    /** A resource with a value in place of each {@code @NAME@}. The values are not searched for further names. */
    static String template(String name, Map<String, ?> values) {
        return PLACEHOLDER
                .matcher(resource(name))
                .replaceAll(found ->
                        Matcher.quoteReplacement(Objects.requireNonNull(values.get(found.group(1)), found.group())
                                .toString()));
    }

    /** A file of this package's resources. */
    static String resource(String name) {
        try (InputStream in = CText.class.getResourceAsStream(name)) {
            return new String(Objects.requireNonNull(in, name).readAllBytes(), UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
