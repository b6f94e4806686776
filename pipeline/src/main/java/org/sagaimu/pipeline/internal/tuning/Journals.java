package org.sagaimu.pipeline.internal.tuning;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.search.internal.Journal;
import org.sagaimu.search.internal.Space;
import org.sagaimu.search.internal.SuccessiveHalving;
import org.sagaimu.search.internal.Trial;

/**
 * The files that a search keeps its trials in.
 *
 * @param first has the whole runs, or the first rung; those of the later rungs lie beside it
 * @param head has the trials of the head
 */
public record Journals(Path first, Path head) {
    /** With the head's journal beside the first one too. */
    public static Journals beside(Path first) {
        return new Journals(first, sibling(first, "head"));
    }

    /** All of them, whether they exist or not. */
    public List<Path> all() {
        return Stream.concat(
                        IntStream.range(0, SuccessiveHalving.RUNGS.size()).mapToObj(this::rung),
                        Stream.of(scale(), head))
                .toList();
    }

    /** The journal of the time scales. */
    Path scale() {
        return sibling(first, "scale");
    }

    /** The journal of a rung, counted from zero. */
    Path rung(int rung) {
        return rung == 0 ? first : sibling(first, "rung" + (rung + 1));
    }

    private static Path sibling(Path first, String part) {
        return first.resolveSibling(String.valueOf(first.getFileName()).replace(".jsonl", "-" + part + ".jsonl"));
    }

    /** Reads a {@link Journal}, and refuses a damaged one. */
    static Journal open(Path file, Space space, int base) {
        try {
            return new Journal(file, space, base);
        } catch (Journal.DamagedException e) {
            throw new BadInputException(
                    file + ", line " + e.line(),
                    "this is not a trial of this search",
                    "Delete the line, and that trial will run again");
        } catch (IOException e) {
            throw new BadInputException(file.toString(), "it cannot be read (" + e + ")", "Check its permissions");
        }
    }

    /** Returns the trials that have a score. A journal without any is refused. */
    static List<Trial> requireAny(List<Trial> scored, Journal journal, Path file) {
        if (scored.isEmpty()) {
            throw new BadInputException(
                    file.toString(),
                    "every trial failed, the first with \""
                            + journal.trials().get(0).error() + "\"",
                    "Correct the settings");
        }
        return scored;
    }
}
