package org.sagaimu.readers.internal.table;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Locale;
import org.sagaimu.core.internal.Warnings;

/**
 * A file on disk or in a zip.
 *
 * @param name the path within the dataset, with forward slashes
 * @param place the path to show in messages
 */
public record SourceFile(String name, String place, Opener opener, Warnings warnings) {
    /** Opens the file afresh; safe to call from any thread. */
    public interface Opener {
        InputStream open() throws IOException;
    }

    public void copyTo(OutputStream out) {
        try (InputStream in = opener.open()) {
            in.transferTo(out);
        } catch (IOException e) {
            throw Source.unreadable(place, e);
        }
    }

    public void warn(String text) {
        warnings.add(place, text);
    }

    /** Takes the extension in lower case, with its full stop. */
    public boolean hasExtension(String extension) {
        return name.toLowerCase(Locale.ROOT).endsWith(extension);
    }

    /** The same file, whose warnings go nowhere. */
    public SourceFile muted() {
        return new SourceFile(name, place, opener, new Warnings());
    }

    /** Whether the last part of the path is {@code fileName}, in any case. */
    public boolean isNamed(String fileName) {
        return name.substring(name.lastIndexOf('/') + 1).equalsIgnoreCase(fileName);
    }
}
