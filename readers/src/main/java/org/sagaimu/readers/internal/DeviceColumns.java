package org.sagaimu.readers.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.sagaimu.data.BadInputException;

/**
 * Tells apart the devices of one table by the placement in their columns' names, as in {@code ankle.acc_x}.
 *
 * @param placements empty for a table of one device
 */
record DeviceColumns(List<String> placements) {
    static final DeviceColumns ONE = new DeviceColumns(List.of());

    private static final Pattern NO_LETTER = Pattern.compile("[^\\p{L}\\p{N}]");

    /** The number of the device whose placement is the longest that the columns name, or -1 if they name none. */
    int of(SensorChoice.Offer offer) {
        if (placements.isEmpty()) {
            return 0;
        }
        String title = letters(offer.triple().title());
        return IntStream.range(0, placements.size())
                .filter(device -> title.contains(letters(placements.get(device))))
                .boxed()
                .max(Comparator.comparingInt(device -> placements.get(device).length()))
                .orElse(-1);
    }

    private static String letters(String name) {
        return NO_LETTER.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
    }

    /** Lets {@code choose} pick among each device's columns. */
    List<SensorChoice.Pick> picks(
            List<SensorChoice.Offer> offers, Function<List<SensorChoice.Offer>, List<SensorChoice.Pick>> choose) {
        List<SensorChoice.Pick> picks = IntStream.range(0, Math.max(1, placements.size()))
                .mapToObj(device -> choose.apply(
                        offers.stream().filter(offer -> of(offer) == device).toList()))
                .flatMap(List::stream)
                .toList();
        if (!placements.isEmpty() && (picks.isEmpty() || picks.stream().anyMatch(SensorChoice.Pick::isGravity))) {
            throw new BadInputException(
                    LiveTable.PLACE,
                    "the model stacks " + placements + ", and the columns do not give their total acceleration",
                    "Put the placement in each column's name, as in " + placements.get(0) + ".acc_x");
        }
        return picks;
    }
}
