package org.sagaimu.readers.internal.table;

import java.io.IOException;
import org.sagaimu.data.BadInputException;

/** A fault in a file's content, found where the file's path is not known. It becomes a refusal of that file. */
public final class FormatException extends IOException {
    private static final long serialVersionUID = 1L;

    private final String fault;
    private final String remedy;

    /** Takes the cause and the remedy of a {@link BadInputException}. */
    public FormatException(String fault, String remedy) {
        super(fault);
        this.fault = fault;
        this.remedy = remedy;
    }

    /** For a file that is cut short or corrupted. */
    public static FormatException damaged(String fault) {
        return new FormatException(fault, "Copy, download or export it again");
    }

    BadInputException at(String place) {
        return new BadInputException(place, fault, remedy);
    }
}
