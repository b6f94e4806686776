package org.sagaimu.api.internal.jobs;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.AtomicFiles;

/** Writes published weights as a backbone file or, with their head, as a model file. */
public final class ImportJob {
    private ImportJob() {}

    public static void run(Path backbone, @Nullable Path head, List<String> classes, Path out, boolean overwrite) {
        AtomicFiles.requireFree(out, overwrite);
        if (head != null) {
            LimuImport.model(backbone, head, classes).write(out);
        } else if (classes.isEmpty()) {
            LimuImport.backbone(backbone).write(out);
        } else {
            throw new BadInputException("--classes", "classes belong to a head", "Add --head, or leave them out");
        }
    }
}
