package org.sagaimu.readers.internal.arrays;

import java.util.Arrays;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;
import org.sagaimu.readers.internal.table.ArrayCursor;

/**
 * A named array, with its values in row-major order. It holds either numbers or texts, and the other array is empty.
 *
 * @param group the path of the group, structure or cell that holds it, with a slash before each step
 * @param unit empty if the file states none
 */
public record Variable(String group, String name, int[] shape, double[] numbers, String[] texts, String unit) {
    static Variable of(String group, String name, int[] shape, double[] numbers) {
        return new Variable(group, name, shape, numbers, new String[0], "");
    }

    static Variable of(String group, String name, String[] texts) {
        return new Variable(group, name, new int[] {texts.length}, new double[0], texts, "");
    }

    int size() {
        return numbers.length + texts.length;
    }

    int rows() {
        return shape[0];
    }

    int width() {
        return size() / rows();
    }

    /** A value as a table's cell or a class. */
    String cell(int index) {
        if (texts.length > 0) {
            return texts[index];
        }
        double value = numbers[index];
        return value == (double) (long) value
                ? Long.toString((long) value)
                : Double.isNaN(value) ? "" : Double.toString(value);
    }

    /** Without dimensions of one, and as a matrix with its longer side down the rows. */
    Variable upright() {
        int[] sizes = Arrays.stream(shape).filter(size -> size > 1).toArray();
        Variable plain = new Variable(group, name, sizes.length == 0 ? new int[] {1} : sizes, numbers, texts, unit);
        return sizes.length == 2 && sizes[0] < sizes[1] ? plain.transposed() : plain;
    }

    /** With its dimensions in reverse order, which also turns column-major values into row-major ones. */
    Variable transposed() {
        double[] values = new double[numbers.length];
        for (int index = 0; index < values.length; index++) {
            int target = 0;
            for (int dimension = shape.length - 1, rest = index; dimension >= 0; rest /= shape[dimension--]) {
                target = target * shape[dimension] + rest % shape[dimension];
            }
            values[target] = numbers[index];
        }
        return new Variable(group, name, reversed(shape), values, texts, unit);
    }

    static int[] reversed(int[] sizes) {
        return IntStream.range(0, sizes.length)
                .map(i -> sizes[sizes.length - 1 - i])
                .toArray();
    }

    /** A cursor over its numbers. */
    public ArrayCursor cursor() {
        PrimitiveIterator.OfDouble values = Arrays.stream(numbers).iterator();
        return new ArrayCursor() {
            @Override
            public int[] shape() {
                return shape.clone();
            }

            @Override
            public double number() {
                return values.nextDouble();
            }
        };
    }
}
