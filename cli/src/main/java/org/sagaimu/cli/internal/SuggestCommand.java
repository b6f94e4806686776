package org.sagaimu.cli.internal;

import java.nio.file.Path;
import org.sagaimu.api.internal.labelling.Labelling;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.pipeline.internal.Input;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "suggest",
        description = "Write the windows that are most worth labelling to a table, for you to fill in.")
final class SuggestCommand extends DataCommand {
    @Option(
            names = "--count",
            required = true,
            paramLabel = "N",
            order = 2,
            description = "The number of windows; three for each class is a good start.")
    int count;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "FILE.csv",
            order = 3,
            description = "The table to write. Answers already in it are kept, and guide the new suggestions.")
    Path out;

    @Mixin
    LabellingFlags flags;

    @Override
    public void run() {
        int written =
                Labelling.suggest(Input.of(flags.data), settings.overrides().resolve(), count, out, machine.machine());
        System.out.println(written + " windows to label: " + out);
        System.out.println("Fill in the last column with a class, or with \"" + LabelTrack.NONE_OF_THESE
                + "\". Then suggest again, or run:\n");
        System.out.println(
                "    saga train " + flags.data + " --task " + flags.task + " --labels " + out + " --out runs/mine");
    }
}
