package org.sagaimu.readers.internal.table;

import com.fasterxml.jackson.core.JacksonException;
import java.io.IOException;
import java.nio.file.FileSystemException;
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

    /** The fault behind a library's failure. Its own message speaks of its classes, and is dropped. */
    public static IOException of(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof FormatException
                    || cause instanceof FileSystemException
                    || cause instanceof JacksonException) {
                return (IOException) cause;
            }
        }
        return damaged("it is damaged, or is not in the format that its name says");
    }

    BadInputException at(String place) {
        return new BadInputException(place, fault, remedy);
    }
}
