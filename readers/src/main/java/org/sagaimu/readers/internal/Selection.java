package org.sagaimu.readers.internal;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sagaimu.data.internal.LabelTrack;

/**
 * The part of a table that is one recording, or one sensor of it.
 *
 * @param cells only the rows that have these cells, by column name
 * @param placement only this one of the IMUs that stand side by side; empty for all
 * @param sensor what the table's only x, y and z hold, whatever they are named; empty to go by their names
 * @param sensors where the rows are from several sensors, the selection of each; otherwise empty
 */
record Selection(Map<String, String> cells, String placement, String sensor, List<Selection> sensors) {
    static final Selection ALL = new Selection(Map.of(), "", "", List.of());

    Selection where(String column, String value) {
        Map<String, String> more = new TreeMap<>(cells);
        more.put(column, value);
        return new Selection(more, placement, sensor, sensors);
    }

    Selection ofPlacement(String name) {
        return new Selection(cells, name, sensor, sensors);
    }

    Selection ofSensor(String words) {
        return new Selection(cells, placement, words, sensors);
    }

    Selection ofSensors(List<Selection> each) {
        return new Selection(cells, placement, sensor, each);
    }

    /** The labels that tell this recording from the table's others. */
    Map<String, String> labels() {
        Map<String, String> labels = new TreeMap<>(cells);
        if (!placement.isEmpty()) {
            labels.put(LabelTrack.PLACEMENT, placement);
        }
        return labels;
    }

    /** What follows the file's path in the recording's name. */
    String suffix() {
        return labels().isEmpty() ? "" : " (" + String.join(", ", labels().values()) + ")";
    }
}
