package org.sagaimu.data.internal;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A signed permutation of one sensor's three axes.
 *
 * @param sources the recorded axis that each of x, y and z is taken from
 */
public record AxisMap(List<Source> sources) {
    private static final String NAMES = "xyz";
    private static final Pattern SOURCE = Pattern.compile("(-?)([xyz])");

    public static final AxisMap IDENTITY = spelt("x,y,z").orElseThrow();
    public static final AxisMap NEGATION = spelt("-x,-y,-z").orElseThrow();

    /** A recorded axis, counted from zero, and the sign that it is taken with: 1 or -1. */
    public record Source(int axis, int sign) {
        @Override
        public String toString() {
            return (sign < 0 ? "-" : "") + NAMES.charAt(axis);
        }
    }

    /** Reads three axes, as in {@code y,-x,z}. Empty unless each is named once. */
    static Optional<AxisMap> spelt(String text) {
        return of(SOURCE.matcher(text)
                .results()
                .map(found ->
                        new Source(NAMES.indexOf(found.group(2)), found.group(1).isEmpty() ? 1 : -1))
                .toList());
    }

    private static Optional<AxisMap> of(List<Source> sources) {
        return Optional.of(new AxisMap(sources))
                .filter(map -> sources.stream().map(Source::axis).distinct().count() == Sensor.AXES);
    }

    /** All 48, with the identity first. */
    public static List<AxisMap> all() {
        List<Source> six = Stream.of(1, -1)
                .flatMap(sign -> IntStream.range(0, Sensor.AXES).mapToObj(axis -> new Source(axis, sign)))
                .toList();
        return six.stream()
                .flatMap(x -> six.stream().flatMap(y -> six.stream().flatMap(z -> of(List.of(x, y, z)).stream())))
                .toList();
    }

    /** This map, followed by another. */
    AxisMap then(AxisMap next) {
        return new AxisMap(next.sources.stream()
                .map(outer -> new Source(sources.get(outer.axis).axis, sources.get(outer.axis).sign * outer.sign))
                .toList());
    }

    AxisMap inverse() {
        return all().stream()
                .filter(map -> then(map).equals(IDENTITY))
                .findFirst()
                .orElseThrow();
    }

    /** Whether it keeps right-handed axes right-handed. */
    boolean isRotation() {
        boolean cyclic = sources.get(1).axis == (sources.get(0).axis + 1) % Sensor.AXES;
        return cyclic == (negatedAxes() % 2 == 0);
    }

    long negatedAxes() {
        return sources.stream().filter(source -> source.sign < 0).count();
    }

    /** Maps {@code [axis][time]}. An axis that keeps its sign is shared with the result, and not copied. */
    public float[][] apply(float[][] axes) {
        float[][] mapped = new float[axes.length][axes[0].length];
        apply(axes, mapped);
        return mapped;
    }

    /** As {@link #apply(float[][])}, into arrays of the same lengths. A zero stays positive, so that equal readings have equal bits. */
    public void apply(float[][] axes, float[][] into) {
        for (int axis = 0; axis < into.length; axis++) {
            Source source = sources.get(axis);
            for (int i = 0; i < into[axis].length; i++) {
                into[axis][i] = source.sign > 0 ? axes[source.axis][i] : 0 - axes[source.axis][i];
            }
        }
    }

    @Override
    public String toString() {
        return sources.stream().map(Source::toString).collect(Collectors.joining(","));
    }
}
