package org.sagaimu.readers.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.signal.Unit;
import org.sagaimu.readers.internal.header.FileNames;
import org.sagaimu.readers.internal.header.Triple;
import org.sagaimu.readers.internal.table.SourceFile;

/**
 * A column by which several devices, users or sensors take turns in one table.
 *
 * @param sensorOf the words that name the sensor of a value, which are empty for other sensors; null if the values are
 *     devices or users
 */
record Interleaving(TableFeed feed, KeyColumn key, @Nullable UnaryOperator<String> sensorOf) {
    /** A value with fewer rows is a garbled cell. */
    private static final int FEWEST_ROWS = 2;

    /** The constants of {@code android.hardware.Sensor}. */
    private static final Map<String, String> ANDROID_TYPES = Map.of(
            "1",
            "accelerometer",
            "2",
            "magnetometer",
            "4",
            "gyroscope",
            "9",
            "gravity",
            "10",
            "linear acceleration",
            "14",
            "magnetometer uncalibrated",
            "16",
            "gyroscope uncalibrated",
            "35",
            "accelerometer uncalibrated");

    /** Judges by the rows that the table holds. Devices come before their sensors. */
    static Optional<Interleaving> find(TableFeed feed) {
        List<KeyColumn> keys =
                feed.keys().stream().filter(key -> key.values().size() > 1).toList();
        List<KeyColumn> naming =
                keys.stream().filter(Interleaving::namesSensors).toList();
        int[] rows = keys.isEmpty()
                ? new int[0]
                : IntStream.range(0, feed.samples().rows()).toArray();
        return Stream.concat(
                        keys.stream().filter(KeyColumn::namesIdentity),
                        keys.stream().filter(key -> !key.namesIdentity()))
                .filter(key -> !naming.contains(key))
                .filter(key -> key.namesIdentity()
                        ? key.alternatesIn(rows) || feed.timeOrders().stream().anyMatch(key::alternatesIn)
                        : naming.isEmpty() && key.explainsJumps(feed.samples()))
                .findFirst()
                .map(key -> new Interleaving(
                        feed, key, naming.isEmpty() && mixesSensors(feed, key) ? androidTypes(feed, key) : null))
                .or(() -> naming.stream()
                        .filter(key -> feed.heading().triples().size() == 1)
                        .findFirst()
                        .map(key -> new Interleaving(feed, key, Interleaving::sensorWords)));
    }

    private static boolean namesSensors(KeyColumn key) {
        List<String> words = key.values().stream()
                .filter(value -> !TableHeader.NUMBER.matcher(value).matches())
                .map(Interleaving::sensorWords)
                .toList();
        // Single letters may as well be classes, as WISDM's are.
        return words.stream().filter(one -> one.length() > 1).distinct().count() > 1
                || (words.containsAll(List.of("a", "g")) && words.size() <= 4 && key.isAlternating());
    }

    private static String sensorWords(String value) {
        return value.matches("(?i)[agm]") ? value.toLowerCase(Locale.ROOT) : FileNames.sensorWords(value);
    }

    /** Whether the table's only x, y and z hold gravity in the rows of some values and not of others. */
    private static boolean mixesSensors(TableFeed feed, KeyColumn key) {
        List<Triple> triples = feed.heading().triples();
        if (triples.size() > 1 || (triples.get(0).stem().length() > 0 && !key.name.contains("type"))) {
            return false;
        }
        return IntStream.range(0, key.values().size())
                        .mapToObj(code -> gravityUnit(feed, key, code))
                        .distinct()
                        .count()
                > 1;
    }

    private static Optional<Unit> gravityUnit(TableFeed feed, KeyColumn key, int code) {
        int[] rows = IntStream.range(0, feed.samples().rows())
                .filter(row -> key.code(row) == code)
                .toArray();
        return Unit.ofGravity(feed.samples()
                .sensor(0, new double[feed.samples().rows()], rows, feed.file.muted())
                .normPercentile(50));
    }

    private static UnaryOperator<String> androidTypes(TableFeed feed, KeyColumn key) {
        List<String> codes = key.values().stream().map(NumericClasses::whole).toList();
        if (!key.name.contains("type")
                || Collections.disjoint(codes, List.of("4", "9", "10", "16"))
                || !gravityUnit(feed, key, codes.indexOf("1")).equals(Optional.of(Unit.METRES_PER_S2))) {
            throw new BadInputException(
                    feed.file.place(),
                    "by its column " + key.name + ", its rows are from several sensors, which it does not name",
                    "Replace the codes in that column by names such as acc and gyro");
        }
        feed.file.warn("the numbers in " + key.name
                + " are taken to be Android's sensor types; names such as acc and gyro state them");
        return value -> ANDROID_TYPES.getOrDefault(NumericClasses.whole(value), "");
    }

    /** For input that can be read only once. */
    BadInputException refusal() {
        return refusal(feed.file, key);
    }

    static BadInputException refusal(SourceFile file, KeyColumn key) {
        return new BadInputException(
                file.place(),
                "by its column " + key.name + ", its rows are from several sensors, devices or users",
                "Give the rows of each apart, as a file named after it");
    }

    /** Reads the table to its end, and returns a selection for each of its recordings. */
    List<Selection> split(Selection whole) {
        Map<String, Long> rows = feed.countValues(key);
        if (rows.size() > KeyColumn.MAX_VALUES) {
            throw refusal();
        }
        List<String> values = rows.keySet().stream()
                .filter(value -> !value.isEmpty() && rows.getOrDefault(value, 0L) >= FEWEST_ROWS)
                .sorted()
                .toList();
        feed.file
                .warnings()
                .count(
                        feed.file.place(),
                        "rows dropped for having no " + key.name + ", or one that no other row has",
                        rows.entrySet().stream()
                                .filter(entry -> !values.contains(entry.getKey()))
                                .mapToLong(Map.Entry::getValue)
                                .sum());
        if (sensorOf == null) {
            feed.file.warn(
                    "its rows take turns by " + key.name + ", so each " + key.name + " is a recording of its own");
            return values.stream().map(value -> whole.where(key.name, value)).toList();
        }
        List<Selection> sensors = new ArrayList<>();
        for (String value : values) {
            String sensor = sensorOf.apply(value);
            if (sensor.isEmpty()) {
                feed.file.warn("the rows whose " + key.name + " is " + value + " are of no sensor that is read");
            } else if (sensors.stream().anyMatch(other -> other.sensor().equals(sensor))) {
                throw refusal();
            } else {
                sensors.add(whole.where(key.name, value).ofSensor(sensor));
            }
        }
        if (sensors.isEmpty()) {
            throw refusal();
        }
        return List.of(whole.ofSensors(sensors));
    }
}
