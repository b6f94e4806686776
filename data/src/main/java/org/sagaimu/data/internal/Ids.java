package org.sagaimu.data.internal;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.sagaimu.data.BadInputException;

/** Finds the constant that a user named. */
final class Ids {
    private Ids() {}

    static <T> T parse(String setting, String text, T[] choices, Function<T, String> id) {
        return Arrays.stream(choices)
                .filter(choice -> id.apply(choice).equalsIgnoreCase(text.strip()))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        setting,
                        "'" + text + "' is unknown",
                        "Use one of " + Arrays.stream(choices).map(id).collect(Collectors.joining(", "))));
    }
}
