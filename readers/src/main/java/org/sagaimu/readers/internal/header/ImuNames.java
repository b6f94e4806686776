package org.sagaimu.readers.internal.header;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.sagaimu.data.internal.Sensor;

/** Tells apart the IMUs that stand side by side in one header, as in {@code left_acc_x} and {@code right_acc_x}. */
public final class ImuNames {
    private static final Pattern BODY = Pattern.compile(
            "\\b([lr]|left|right|[lr]?(wrist|hand|(fore)?arm|elbow|shoulder|thigh|knee|shank|shin|calf|leg|ankle|foot|hip)|head|ear|neck|chest|sternum|torso|trunk|back|lumbar|sacrum|pelvis|waist|belt|pocket|phone|watch)\\b");
    /** Words that say what was measured or how it was processed, and not by which device. */
    private static final Pattern NOT_A_DEVICE = Pattern.compile(
            "raw|(un)?cal\\w*|total|lin(ear)?|user|free|body|world|earth|global|local|motion|filt\\w*|smooth\\w*|norm\\w*|corr\\w*|rate|vel(ocity)?|field|force|including|with(out)?|ln|wr|low|high|val(ue)?s?|data");

    private ImuNames() {}

    /**
     * The placement of each triple; empty if the header shows one IMU.
     *
     * @param grouped whether a row above the header names the columns' groups, so that any name is a device's
     */
    public static Map<Triple, String> of(List<Triple> triples, boolean grouped) {
        Map<Triple, String> placements = new LinkedHashMap<>();
        Map<String, Set<Sensor>> sensors = new HashMap<>();
        for (Triple triple : triples) {
            String name = device(triple.stem());
            placements.put(triple, name.isEmpty() ? "first" : name.replace(' ', '_'));
            sensors.computeIfAbsent(name, absent -> EnumSet.noneOf(Sensor.class))
                    .add(
                            triple.quantity() == null
                                    ? Sensor.ACC
                                    : triple.quantity().sensor());
        }
        boolean sharesSensor = Arrays.stream(Sensor.values())
                .anyMatch(sensor -> sensors.values().stream().allMatch(own -> own.contains(sensor)));
        boolean wholeImus = sensors.values().stream().allMatch(own -> own.size() > 1);
        boolean named = sensors.keySet().stream()
                .allMatch(
                        name -> name.isEmpty() ? wholeImus : BODY.matcher(name).find() || name.matches(".*\\d.*"));
        return sensors.size() > 1 && sharesSensor && (grouped || named || (wholeImus && !sensors.containsKey("")))
                ? placements
                : Map.of();
    }

    /** Whether a column's name, such as that of a clock, has the words of a placement. */
    public static boolean mentions(String column, String placement) {
        return (" " + Name.words(Name.plain(column)) + " ").contains(" " + placement.replace('_', ' ') + " ");
    }

    private static String device(String stem) {
        boolean spelt = Quantity.named(stem).isPresent();
        boolean onBody = spelt && BODY.matcher(stem).find();
        List<String> kept = new ArrayList<>();
        boolean afterSensor = false;
        for (String word : stem.split(" ", -1)) {
            boolean sensor = (spelt ? Quantity.named(word) : Quantity.abbreviated(word)).isPresent();
            // In hand_acc16_x, the number is the range.
            boolean range = onBody && afterSensor && word.matches("\\d+");
            if (!sensor && !range && !NOT_A_DEVICE.matcher(word).matches()) {
                kept.add(word);
            }
            afterSensor = sensor;
        }
        return String.join(" ", kept);
    }
}
