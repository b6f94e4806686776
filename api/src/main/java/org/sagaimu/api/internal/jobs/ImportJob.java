package org.sagaimu.api.internal.jobs;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.data.BadInputException;
import org.sagaimu.downstream.internal.model.LimuModel;
import org.sagaimu.pipeline.internal.text.Resources;
import org.sagaimu.pretrain.internal.LimuImport;

/** Writes published weights as a backbone file or, with their head, as a model file. */
public final class ImportJob {
    private ImportJob() {}

    public static void run(Path backbone, @Nullable Path head, List<String> classes, Path out, boolean overwrite) {
        AtomicFiles.requireNoInput(out, head == null ? List.of(backbone) : List.of(backbone, head));
        AtomicFiles.requireFree(out, overwrite);
        if (head != null) {
            LimuModel.of(LimuImport.backbone(backbone, Resources.version()), head, classes)
                    .write(out);
        } else if (classes.isEmpty()) {
            LimuImport.backbone(backbone, Resources.version()).write(out);
        } else {
            throw new BadInputException("--classes", "classes belong to a head", "Add --head, or leave them out");
        }
    }
}
