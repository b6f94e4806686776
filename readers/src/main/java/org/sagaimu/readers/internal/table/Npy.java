package org.sagaimu.readers.internal.table;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sagaimu.data.BadInputException;

/** A cursor over the values of a NumPy array file, which it streams. */
public final class Npy implements ArrayCursor {
    private static final byte[] MAGIC = "\u0093NUMPY".getBytes(StandardCharsets.ISO_8859_1);
    private static final int LONGEST_HEADER = 1 << 16;
    private static final Pattern TYPE =
            Pattern.compile("'descr': *'([<>|=])(f[248]|[iu][1248]|b1|[US][1-9]\\d{0,2}|[Mm]8)(?:\\[[mun]?s])?'");
    private static final Pattern SHAPE = Pattern.compile("'shape': *\\(((?: *\\d{1,9}L? *(?:,|(?=\\)))){0,4}) *\\)");

    private final SourceFile file;
    private final DataInputStream in;
    private final char kind;
    private final ByteBuffer item;
    private final int[] shape;
    /** All values of an array in Fortran order, which cannot be streamed; otherwise empty. */
    private final byte[] columnMajor;

    private int itemsRead;

    private Npy(SourceFile file, DataInputStream in) throws IOException {
        this.file = file;
        this.in = in;
        String header = header(file, in);
        Matcher type = TYPE.matcher(header);
        Matcher sizes = SHAPE.matcher(header);
        if (!type.find() || !sizes.find()) {
            throw new BadInputException(
                    file.place(),
                    "it is not an array of whole numbers, floats or strings",
                    "Save it with numpy.save after astype(float32), or astype(str) for labels");
        }
        shape = Pattern.compile("\\d+")
                .matcher(sizes.group(1).isEmpty() ? "1" : sizes.group(1))
                .results()
                .mapToInt(size -> Integer.parseInt(size.group()))
                .toArray();

        kind = type.group(2).charAt(0);
        item = ByteBuffer.allocate(Integer.parseInt(type.group(2).substring(1)) * (kind == 'U' ? 4 : 1))
                .order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        columnMajor =
                shape.length > 1 && !header.matches("(?s).*'fortran_order': *False.*") ? readWhole() : new byte[0];
    }

    private byte[] readWhole() throws IOException {
        double bytes = Arrays.stream(shape).asDoubleStream().reduce(item.capacity(), (a, b) -> a * b);
        if (bytes > Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 4.0)) {
            throw new BadInputException(
                    file.place(),
                    "it is in Fortran order, and over 1 GB or a quarter of the heap",
                    "Save it after numpy.ascontiguousarray");
        }
        byte[] values = in.readNBytes((int) bytes);
        if (values.length < bytes) {
            throw new EOFException();
        }
        return values;
    }

    public static Npy open(SourceFile file) {
        try {
            DataInputStream in =
                    new DataInputStream(new BufferedInputStream(file.opener().open(), 1 << 16));
            try {
                return new Npy(file, in);
            } catch (IOException | BadInputException e) {
                in.close();
                throw e;
            }
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    private static String header(SourceFile file, DataInputStream in) throws IOException {
        if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
            throw new BadInputException(file.place(), "it is not a NumPy array file", "Save it with numpy.save");
        }
        int length = in.readShort() >> 8 == 1
                ? Short.reverseBytes(in.readShort()) & 0xFFFF
                : Integer.reverseBytes(in.readInt());
        if (length < 0 || length > LONGEST_HEADER) {
            throw new BadInputException(
                    file.place(), "its header is over " + LONGEST_HEADER + " bytes long", "Save it with numpy.save");
        }
        return new String(in.readNBytes(length), StandardCharsets.ISO_8859_1);
    }

    /** A file of 32-bit floats with the given shape, in row-major order. */
    public static byte[] encode(List<float[]> rows, int... shape) {
        String sizes = Arrays.stream(shape).mapToObj(size -> size + ",").collect(Collectors.joining(" "));
        String text = "{'descr': '<f4', 'fortran_order': False, 'shape': (" + sizes + "), }";
        byte[] header = (text + " ".repeat(-(text.length() + 11) & 63) + "\n").getBytes(StandardCharsets.ISO_8859_1);
        ByteBuffer bytes = ByteBuffer.allocate(
                        10 + header.length + Arrays.stream(shape).reduce(Float.BYTES, Math::multiplyExact))
                .order(ByteOrder.LITTLE_ENDIAN);
        FloatBuffer values = bytes.put(MAGIC)
                .putShort((short) 1)
                .putShort((short) header.length)
                .put(header)
                .asFloatBuffer();
        rows.forEach(values::put);
        return bytes.array();
    }

    @Override
    public int[] shape() {
        return shape.clone();
    }

    /** Whether its values are strings. */
    public boolean holdsText() {
        return kind == 'U' || kind == 'S';
    }

    @Override
    public double number() {
        advance();
        long bits =
                switch (item.capacity()) {
                    case 1 -> item.get(0);
                    case 2 -> item.getShort(0);
                    case 4 -> item.getInt(0);
                    default -> item.capacity() < 8 ? 0 : item.getLong(0);
                };
        return switch (kind) {
            case 'f' ->
                switch (item.capacity()) {
                    case 2 -> halfToFloat((short) bits);
                    case 4 -> Float.intBitsToFloat((int) bits);
                    default -> Double.longBitsToDouble(bits);
                };
            case 'i', 'M', 'm' -> (double) bits;
            case 'u', 'b' -> (double) (bits & (-1L >>> (64 - 8 * item.capacity())));
            default ->
                throw new BadInputException(
                        file.place(), "it holds text where numbers are needed", "Save it after astype(float32)");
        };
    }

    /** Widens an IEEE 754 binary16 value: a sign, five bits of exponent and ten of fraction. */
    static float halfToFloat(short bits) {
        int exponent = (bits >> 10) & 31;
        int fraction = bits & 1023;
        float size = exponent == 31
                ? (fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN)
                : Math.scalb((float) (exponent == 0 ? fraction : 1024 + fraction), Math.max(1, exponent) - 25);
        return bits < 0 ? -size : size;
    }

    /** The next value as a class name; NaN gives none. */
    public String text() {
        if (!holdsText()) {
            return className(number());
        }
        advance();
        Charset charset = kind == 'S'
                ? StandardCharsets.UTF_8
                : Charset.forName(item.order() == ByteOrder.BIG_ENDIAN ? "UTF-32BE" : "UTF-32LE");
        return Normalizer.normalize(new String(item.array(), charset).trim(), Normalizer.Form.NFC);
    }

    public static String className(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : "";
    }

    private void advance() {
        if (columnMajor.length > 0) {
            // Reverses the digits of the row-major index, in the mixed radix of the shape.
            int rest = itemsRead++;
            int index = 0;
            for (int dimension = shape.length - 1; dimension >= 0; dimension--) {
                index = index * shape[dimension] + rest % shape[dimension];
                rest /= shape[dimension];
            }
            System.arraycopy(columnMajor, index * item.capacity(), item.array(), 0, item.capacity());
            return;
        }
        try {
            in.readFully(item.array());
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    private static BadInputException unreadable(SourceFile file, IOException failure) {
        return failure instanceof EOFException
                ? new BadInputException(file.place(), "it is shorter than its header says", "Copy or download it again")
                : Source.unreadable(file.place(), failure);
    }

    @Override
    public void close() {
        try {
            in.close();
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }
}
