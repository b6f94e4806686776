package org.sagaimu.data.internal;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sagaimu.data.BadInputException;

/**
 * How a device's axes and signs become Saga's, which are Android's: the axes are right-handed, the accelerometer reads
 * +1 g along an axis that points up, and rotation is positive by the right-hand rule.
 *
 * @param stated whether the user gave them. Axes that are not stated are left as they were recorded
 */
public record Axes(Map<Sensor, AxisMap> maps, boolean stated) {
    public static final Axes ANDROID = each(sensor -> AxisMap.IDENTITY);

    /** Core Motion reads -1 g along an axis that points up. Its other sensors agree with Android's. */
    public static final Axes IOS = of(Sensor.ACC, AxisMap.NEGATION);

    public static final Axes UNSTATED = new Axes(ANDROID.maps, false);

    private static final Pattern STEP =
            Pattern.compile("(?<platform>android|ios)|(?<sensor>acc|gyro|mag)?(?<map>(?:[+-]?[xyz]){3})");

    public Axes {
        maps = Map.copyOf(maps);
    }

    /** Changes one sensor, and leaves the others. */
    public static Axes of(Sensor changed, AxisMap map) {
        return each(sensor -> sensor == changed ? map : AxisMap.IDENTITY);
    }

    private static Axes each(Function<Sensor, AxisMap> map) {
        Map<Sensor, AxisMap> maps = new EnumMap<>(Sensor.class);
        Arrays.stream(Sensor.values()).forEach(sensor -> maps.put(sensor, map.apply(sensor)));
        return new Axes(maps, true);
    }

    /** The axes that all of these have. Where they differ, Saga's own stand for them. */
    public static Axes common(Collection<Axes> all) {
        return all.stream().reduce((a, b) -> a.equals(b) ? a : ANDROID).orElse(UNSTATED);
    }

    /**
     * Reads steps that apply one after another: {@code android}, {@code ios}, three axes for every sensor as in
     * {@code y,-x,z}, or three for one sensor as in {@code gyro:x,-y,z}. Empty text states nothing.
     */
    public static Optional<Axes> spelt(String text) {
        String steps = text.toLowerCase(Locale.ROOT).replaceAll("[\\h,;:=]", "").replaceAll("[\\p{Pd}\u2212]", "-");
        Axes axes = UNSTATED;
        for (Matcher step = STEP.matcher(steps); step.regionStart() < steps.length(); ) {
            Optional<Axes> next = step.lookingAt() ? step(step) : Optional.empty();
            if (next.isEmpty()) {
                return next;
            }
            axes = axes.then(next.get());
            step.region(step.end(), steps.length());
        }
        return Optional.of(axes);
    }

    private static Optional<Axes> step(Matcher step) {
        if (step.group("platform") != null) {
            return Optional.of(step.group("platform").equals("ios") ? IOS : ANDROID);
        }
        String only = step.group("sensor");
        return AxisMap.spelt(step.group("map"))
                .map(map -> only == null ? each(sensor -> map) : of(Sensor.parse(only), map));
    }

    /** As {@link #spelt}, but other text is refused at {@code place}. */
    public static Axes parse(String text, String place) {
        return spelt(text)
                .orElseThrow(
                        () -> new BadInputException(
                                place,
                                "'" + text + "' names no axes",
                                "Use android, ios, or the recorded axes that become x, y and z, each once: y,-x,z for every sensor, or gyro:y,-x,z for one"));
    }

    @JsonCreator
    private static Axes stored(String text) {
        return spelt(text).orElseThrow(() -> new IllegalArgumentException("its axes are damaged"));
    }

    public AxisMap of(Sensor sensor) {
        return Objects.requireNonNull(maps.get(sensor));
    }

    /** These axes, followed by a further change. */
    public Axes then(Axes next) {
        return each(sensor -> of(sensor).then(next.of(sensor)));
    }

    /** These axes if they are stated, and otherwise the others. */
    public Axes or(Axes others) {
        return stated ? this : others;
    }

    /** A warning if these axes are stated for a model whose own, {@code trained}, are not. */
    public Optional<String> warningFor(Axes trained) {
        return stated && !trained.stated
                ? Optional.of(
                        "The model does not record its axes, so its training data are taken to have Android's. If they came from an iPhone, as MotionSense did, android and ios trade places; train with --axes to settle it.")
                : Optional.empty();
    }

    /** Text that {@link #spelt} reads back. */
    @JsonValue
    @Override
    public String toString() {
        if (!stated) {
            return "";
        } else if (equals(ANDROID) || equals(IOS)) {
            return equals(IOS) ? "ios" : "android";
        } else if (maps.values().stream().distinct().count() == 1) {
            return of(Sensor.ACC).toString();
        }
        return Arrays.stream(Sensor.values())
                .filter(sensor -> !of(sensor).equals(AxisMap.IDENTITY))
                .map(sensor -> sensor.id() + ":" + of(sensor))
                .collect(Collectors.joining(","));
    }
}
