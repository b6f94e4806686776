package org.sagaimu.readers.internal.table;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.sagaimu.data.BadInputException;

/** Whether the day or the month comes first in a date such as 07/03/2024. */
public enum DateOrder {
    DMY,
    MDY;

    private static final Pattern FORMAT = Pattern.compile("(?i)\\b(?:(dd?)[-/._]mm?|mm?[-/._]dd?)[-/._]yy");

    /** Reads the user's choice. Other text is refused at {@code place}. */
    public static DateOrder parse(String text, String place) {
        return Arrays.stream(values())
                .filter(order -> order.name().equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        place, "'" + text + "' is no order of dates", "Use dmy for the day first, or mdy"));
    }

    /** The order of the first format, such as dd/MM/yyyy, that some text mentions. */
    public static Optional<DateOrder> statedIn(List<String> lines) {
        return lines.stream()
                .flatMap(line -> FORMAT.matcher(line).results())
                .findFirst()
                .map(format -> format.group(1) == null ? MDY : DMY);
    }

    /** The order that a series of dates proves: by a day over 12, or by running on over midnight in one order alone. */
    public static Optional<DateOrder> shownBy(Iterator<String> texts) {
        Dates dayFirst = new Dates(DMY);
        Dates monthFirst = new Dates(MDY);
        double lastDayFirstS = Double.NaN;
        double lastMonthFirstS = Double.NaN;
        while (texts.hasNext()) {
            String text = texts.next();
            double dayFirstS = dayFirst.seconds(text);
            double monthFirstS = monthFirst.seconds(text);
            double dayFirstStep = Math.abs(dayFirstS - lastDayFirstS);
            double monthFirstStep = Math.abs(monthFirstS - lastMonthFirstS);
            if (dayFirst.order() == monthFirst.order()) {
                return Optional.ofNullable(dayFirst.order());
            } else if (Math.min(dayFirstStep, monthFirstStep) < 3600
                    && Math.max(dayFirstStep, monthFirstStep) > 86_400) {
                return Optional.of(dayFirstStep < monthFirstStep ? DMY : MDY);
            } else if (!Double.isNaN(dayFirstS)) {
                lastDayFirstS = dayFirstS;
                lastMonthFirstS = monthFirstS;
            }
        }
        return Optional.empty();
    }
}
