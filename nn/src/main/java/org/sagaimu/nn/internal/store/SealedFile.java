package org.sagaimu.nn.internal.store;

import java.nio.file.Path;
import java.util.function.Function;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.Sha256;
import org.sagaimu.core.internal.WholeFiles;
import org.sagaimu.data.BadInputException;
import org.sagaimu.nn.internal.migration.SealedFormats;

/** A safetensors file that states its format and version, and carries a checksum of all the rest. */
public enum SealedFile {
    MODEL("model", 4, "Give the model.safetensors of a run, or the result of saga import with --head"),
    BACKBONE("backbone", 4, "Give the backbone.safetensors of a run, or the result of saga import without --head"),
    CHECKPOINT("checkpoint", 4, "Delete it to train that stage again"),
    PEOPLE("people", 1, "Give the file that saga enrol wrote");

    private static final String PREFIX = "saga-";

    private final String noun;
    private final int newest;
    private final String remedy;

    SealedFile(String noun, int newest, String remedy) {
        this.newest = newest;
        this.noun = noun;
        this.remedy = remedy;
    }

    public void write(Path file, Safetensors content) {
        AtomicFiles.write(file, encode(content));
    }

    public byte[] encode(Safetensors content) {
        Safetensors marked = content.with("format", PREFIX + noun).with("format_version", Integer.toString(newest));
        return marked.with("sha256", checksum(marked)).encode();
    }

    public <T> T read(Path file, Function<Safetensors, T> parser) {
        try {
            Safetensors content = Safetensors.decode(WholeFiles.bytes(file));
            requireReadable(file, content);
            if (!content.text("sha256").equals(checksum(content))) {
                throw new IllegalArgumentException("its content does not match its checksum");
            }
            return parser.apply(new Safetensors(SealedFormats.upgrade(content.metadata()), content.tensors()));
        } catch (IllegalArgumentException e) {
            String advice = this == CHECKPOINT
                    ? remedy
                    : this == PEOPLE
                            ? remedy + ". Restore a damaged one from a copy, or enrol the people again"
                            : "Give a run's " + noun
                                    + ".safetensors. Restore a damaged one from a copy, or train it again";
            throw new BadInputException(
                    file.toString(), "this is not a usable " + title() + ": " + e.getMessage(), advice);
        }
    }

    /** Whether the file says that it is of this kind. */
    public boolean claims(Path file) {
        try {
            return (PREFIX + noun)
                    .equals(Safetensors.decode(WholeFiles.bytes(file))
                            .metadata()
                            .get("format"));
        } catch (IllegalArgumentException damaged) {
            return false;
        }
    }

    private void requireReadable(Path file, Safetensors content) {
        String format = content.metadata().getOrDefault("format", "");
        if (!format.equals(PREFIX + noun)) {
            String found = format.startsWith(PREFIX)
                    ? "a " + title(format.substring(PREFIX.length()))
                    : "a file from another program";
            throw new BadInputException(file.toString(), "this is " + found + ", not a Saga " + title(), remedy);
        }
        int version = Integer.parseInt(content.text("format_version"));
        if (version > newest) {
            throw new BadInputException(
                    file.toString(),
                    "this " + title() + " has format version " + version + ", newer than the " + newest
                            + " that this release reads",
                    "Upgrade Saga");
        }
    }

    private String title() {
        return title(noun);
    }

    private static String title(String noun) {
        return noun.equals(PEOPLE.noun) ? "file of people" : noun;
    }

    /** Of the file as it would be written with an empty checksum. */
    private static String checksum(Safetensors content) {
        return Sha256.hex(content.with("sha256", "").encode());
    }
}
