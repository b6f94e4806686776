package org.sagaimu.readers.internal;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.data.internal.signal.Unit;
import org.sagaimu.readers.internal.table.SourceFile;

/**
 * Infers the units that are not stated. Tables with the same header are from one logger, so those whose values are
 * clear decide for the others, which wait for them. Thread-safe.
 */
final class Units {
    private static final double FASTEST_BODY_RAD_S = 15;
    /** Turning tilts gravity, so a true 1 rad/s moves the accelerometer by at least this many g. */
    private static final double MIN_G_PER_RAD_S = 0.02;
    /** A recording whose acceleration varies by this many g turns by more than 15 deg/s. */
    private static final double LIVELY_G = 0.1;

    /** Thrown before anything of a recording is kept. It is to be read again after {@link #decide}. */
    static final class Undecided extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private Undecided() {
            super(null, null, false, false);
        }
    }

    /** The units that one logger's tables have shown for one sensor. */
    private static final class Votes {
        /** The first place at which each was clear. */
        private final Map<Unit, String> places = new HashMap<>();

        private int clear;
        private int unclear;

        Optional<Unit> unanimous() {
            return places.size() == 1 ? places.keySet().stream().findFirst() : Optional.empty();
        }
    }

    private record Question(String logger, Sensor sensor) {}

    private final Map<Question, Votes> votes = new HashMap<>();
    private boolean voting;

    private Units(boolean voting) {
        this.voting = voting;
    }

    /** For a recording that must be judged alone, and at once. */
    static Units alone() {
        return new Units(false);
    }

    /** For the recordings of a dataset. */
    static Units shared() {
        return new Units(true);
    }

    /** Ends the voting. */
    synchronized void decide() {
        voting = false;
        votes.entrySet().stream()
                .filter(entry -> entry.getKey().sensor == Sensor.GYRO
                        && entry.getValue().places.size() > 1)
                .map(entry -> entry.getValue().places)
                .min(Comparator.comparing(places -> String.valueOf(places.get(Unit.RADIANS_PER_S))))
                .ifPresent(places -> {
                    throw disagreement(
                            String.valueOf(places.get(Unit.RADIANS_PER_S)),
                            String.valueOf(places.get(Unit.DEGREES_PER_S)));
                });
    }

    /** {@code linear} says that the columns are named as acceleration without gravity, which some loggers' are not. */
    Unit acceleration(SourceFile file, String logger, Samples acc, boolean linear) {
        double steady = acc.steadyNorm();
        // Without gravity, strong motion in m/s2 can have a steady part of about 1 too, but not in most seconds.
        Predicate<Unit> isClear = unit -> !unit.equals(Unit.G) || unit.isMostlyOneG(acc);
        Optional<Unit> own = Unit.ofGravity(acc).filter(unit -> !linear || isClear.test(unit));
        Optional<Unit> clear = own.filter(isClear);
        Votes others = vote(new Question(logger, Sensor.ACC), clear, file);
        Unit unit = clear.or(() -> others.unanimous()
                        .filter(shared -> others.clear >= others.unclear || couldHoldGravity(acc, shared)))
                .or(() -> own)
                .orElseThrow(() -> steady > 50
                        ? new BadInputException(
                                file.place(),
                                "the unit of acceleration is unclear, as its steady part of " + (float) steady
                                        + " is not gravity in any; it may be a sensor's raw counts",
                                "State the counts per g, as in --acc-unit 8192/g, or as in 64/g+127 if 0 g reads as 127. Only if the values are in mg, give --acc-unit mg")
                        : ambiguous(
                                file.place(),
                                Sensor.ACC,
                                "the unit of acceleration is unclear, as its steady part of " + (float) steady
                                        + (Unit.ofGravity(steady).isPresent()
                                                ? " does not behave as gravity does"
                                                : " is not gravity in any")));
        file.warn(unit.inferenceWarning());
        return unit;
    }

    private static boolean couldHoldGravity(Samples acc, Unit unit) {
        double usualG = acc.normPercentile(50) / unit.perSagaUnit();
        return usualG > 0.5 && usualG < 5;
    }

    /** {@code accSpreadG} is how much the acceleration varies, or zero if there is none. */
    Unit rotation(SourceFile file, String logger, Samples gyro, @Nullable Unit statedAcc, double accSpreadG) {
        // Beside acceleration in counts, rotation is likely in counts too, and those can pass for deg/s.
        if (statedAcc != null && statedAcc.isCounts()) {
            throw new BadInputException(
                    file.place(),
                    "its acceleration is in raw counts, so the unit of rotation is unclear",
                    "State it, as in --gyro-unit 16.4/dps for counts or --gyro-unit deg/s");
        }
        double peak = gyro.peakNorm();
        Optional<Unit> radians = Optional.of(Unit.RADIANS_PER_S)
                .filter(unit -> peak <= Unit.FASTEST_SENSOR_RAD_S && accSpreadG >= MIN_G_PER_RAD_S * peak);
        Optional<Unit> clear = Unit.ofFastRotation(peak)
                .or(() -> radians.filter(unit -> peak <= FASTEST_BODY_RAD_S && accSpreadG >= LIVELY_G));
        Votes others = vote(new Question(logger, Sensor.GYRO), clear, file);
        Unit unit = clear.or(() -> others.unanimous()
                        .filter(shared -> peak <= 2 * Unit.FASTEST_SENSOR_RAD_S * shared.perSagaUnit()))
                .or(() -> radians.map(guess -> unopposed(file)))
                .orElseThrow(() -> ambiguous(
                        file.place(),
                        Sensor.GYRO,
                        "the unit of rotation is unclear from values of up to " + (float) peak));
        file.warn(unit.inferenceWarning());
        return unit;
    }

    /** A still recording in deg/s can pass for rad/s on its own, but not beside any lively one. */
    private synchronized Unit unopposed(SourceFile file) {
        votes.values().stream()
                .flatMap(logger -> Stream.ofNullable(logger.places.get(Unit.DEGREES_PER_S)))
                .min(Comparator.naturalOrder())
                .ifPresent(place -> {
                    throw disagreement(file.place(), place);
                });
        return Unit.RADIANS_PER_S;
    }

    private synchronized Votes vote(Question question, Optional<Unit> clear, SourceFile file) {
        Votes logger = votes.computeIfAbsent(question, absent -> new Votes());
        if (voting && clear.isEmpty()) {
            logger.unclear++;
            throw new Undecided();
        } else if (voting) {
            logger.clear++;
            logger.places.merge(clear.get(), file.place(), (a, b) -> a.compareTo(b) <= 0 ? a : b);
        }
        return logger;
    }

    private static BadInputException disagreement(String radians, String degrees) {
        return new BadInputException(
                radians,
                "its rotation looks like rad/s, but that of " + degrees + " like deg/s",
                "State each file's with gyro_unit in manifest.csv or, if all have one unit, with --gyro-unit");
    }

    private static BadInputException ambiguous(String place, Sensor sensor, String cause) {
        return new BadInputException(
                place,
                cause,
                "State it with --%s-unit (%s), or with %s_unit in manifest.csv"
                        .formatted(sensor.id(), Unit.choices(sensor), sensor.id()));
    }
}
