package org.sagaimu.readers.internal.header;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Unit;

/**
 * Three columns whose names differ only in an x, a y and a z.
 *
 * @param stem the words of the names, without the axis and the unit
 * @param quantity none if nothing names it
 * @param rank lower for the one to prefer among several: a total before a plain one, and that before a raw one
 */
public record Triple(
        String title,
        String stem,
        List<Integer> columns,
        @Nullable Quantity quantity,
        @Nullable Unit unit,
        int rank) {
    private static final String AXES = "xyz";
    private static final Pattern DERIVED = Pattern.compile(
            "bias|drift|offset|quat|euler|orient|covar|\\b(std|mean|var|min|max)\\b|jerk|accura|angular ?acc");
    private static final Pattern OTHER_UNIT = Pattern.compile("rad|deg|degrees?|°|[cm]?m|m/s");

    /** A quick test that every header with a sensor passes, but no row of numbers and no sentence about "x, y, and z". */
    public static boolean mayBeIn(List<String> cells) {
        return cells.stream()
                                .filter(cell -> cell.chars().anyMatch(Character::isLetter))
                                .count()
                        >= AXES.length()
                && cells.stream().noneMatch("x,"::equalsIgnoreCase);
    }

    /** The sensors among a header's cells. The file's name speaks for columns that are only x, y and z. */
    public static List<Triple> find(List<String> header, String fileName) {
        List<Name> names = header.stream().map(Name::of).toList();
        Map<Name, List<List<Integer>>> byStem = new LinkedHashMap<>();
        for (int column = 0; column < names.size(); column++) {
            String subject = names.get(column).subject().replace("axis", "");
            for (int at = 0; at < subject.length(); at++) {
                int axis = AXES.indexOf(subject.charAt(at));
                if (axis >= 0) {
                    Name stem = new Name(
                            Name.words(subject.substring(0, at) + " " + subject.substring(at + 1)),
                            names.get(column).unit());
                    byStem.computeIfAbsent(
                                    stem, key -> List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>()))
                            .get(axis)
                            .add(column);
                }
            }
        }
        List<Triple> triples = new ArrayList<>();
        byStem.forEach((stem, axes) -> {
            // Names that repeat make several triples, so that the caller refuses to choose.
            for (int i = 0; i < axes.stream().mapToInt(List::size).min().orElseThrow(); i++) {
                List<Integer> columns = List.of(
                        axes.get(0).get(i), axes.get(1).get(i), axes.get(2).get(i));
                of(stem, columns, header.get(columns.get(0)), FileNames.sensorWords(fileName))
                        .ifPresent(triples::add);
            }
        });
        return triples;
    }

    private static Optional<Triple> of(Name stem, List<Integer> columns, String title, String fileWords) {
        String words = stem.subject();
        boolean bare = words.matches("(val(ue)?s?|data|raw)?");
        Optional<Quantity> ofFile = Quantity.named(fileWords);
        Quantity quantity = Quantity.named(words)
                .or(() -> Quantity.abbreviated(words))
                .or(() -> bare ? ofFile : Optional.empty())
                .orElse(null);
        Unit unit = Unit.spelt(stem.unit()).orElse(null);
        if (quantity == Quantity.FIELD && unit != null && unit.sensor() == Sensor.ACC) {
            // G and mG are gauss and milligauss here.
            unit = null;
        } else if (quantity == Quantity.ROTATION && stem.unit().equals("mdeg")) {
            // No device gives angles so finely, so this is short for mdeg/s.
            unit = Unit.MILLIDEGREES_PER_S;
        } else if (unit == null && title.equals("FreeAcc_X")) {
            // Xsens and Movella define this column in m/s2, and without gravity its values cannot show that.
            unit = Unit.METRES_PER_S2;
        }
        if (unit != null && (quantity == null || quantity.sensor() != unit.sensor())) {
            quantity = Quantity.of(unit.sensor());
        } else if (quantity == null && stem.unit().matches("[umn]t|m?gauss")) {
            quantity = Quantity.FIELD;
        }
        if (quantity == Quantity.ACCELERATION) {
            quantity = ofFile.filter(named -> named.sensor() == Sensor.ACC).orElse(quantity);
        }
        boolean other =
                DERIVED.matcher(words).find() || OTHER_UNIT.matcher(stem.unit()).matches();
        if (other || (quantity == null && !bare)) {
            return Optional.empty();
        }
        String all = words + " " + fileWords;
        int rank = all.matches(".*(\\braw\\b|uncal|high ?g ?acc|earth ?acc).*")
                ? 2
                : all.matches(".*(total|includ|\\bgf\\b|force|motion|\\bcal\\b|calib).*") ? 0 : 1;
        return Optional.of(new Triple(title, words, columns, quantity, unit, rank));
    }

    /** Whether a name looks like one axis of a sensor. */
    public static boolean isAxis(String name) {
        String subject = Name.words(Name.of(name).subject());
        return subject.matches(".*[xyz]")
                && !DERIVED.matcher(subject).find()
                && Quantity.named(subject.substring(0, subject.length() - 1)).isPresent();
    }
}
