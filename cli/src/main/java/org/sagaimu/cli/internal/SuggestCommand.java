package org.sagaimu.cli.internal;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.labelling.Audit;
import org.sagaimu.api.internal.labelling.Labelling;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.pipeline.internal.Input;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "suggest",
        description =
                "Write the intervals that are most worth labelling, or random moments, to a table, for you to fill in.")
final class SuggestCommand extends DataCommand {
    @Option(
            names = "--count",
            paramLabel = "N",
            order = 2,
            description = "The number of questions; three for each class is a good start.")
    @Nullable
    Integer count;

    @Option(
            names = "--random",
            paramLabel = "N",
            order = 3,
            description = "In place of --count, draw N moments of one second at random, for train --audit.")
    @Nullable
    Integer random;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "FILE.csv",
            order = 4,
            description = "The table to write. Answers already in it are kept, and guide the new suggestions.")
    Path out;

    @Mixin
    LabellingFlags flags;

    @Override
    public void run() {
        if (count != null && random == null) {
            int written = Labelling.suggest(
                    Input.of(flags.data), settings.overrides().resolve(), count, out, machine.machine());
            print(written + " intervals", "Then suggest again, or run", "--labels");
        } else if (random != null && count == null) {
            int written = Audit.draw(
                    Input.of(flags.data),
                    settings.overrides().resolve(),
                    random,
                    out,
                    machine.machine().progress());
            print(written + " random moments", "Then run this, with --labels too if you have other labels", "--audit");
        } else {
            throw new BadInputException(
                    "--count and --random",
                    count == null ? "neither is given" : "both are given",
                    "Give --count N for the most useful intervals, or --random N for an audit");
        }
    }

    private void print(String written, String next, String flag) {
        System.out.println(written + " to label: " + out);
        System.out.println("Fill in the last column with a class, or with \"" + LabelTrack.NONE_OF_THESE
                + "\" for the background. " + next + ":\n");
        System.out.println(
                "    saga train " + flags.data + " --task " + flags.task + " " + flag + " " + out + " --out runs/mine");
    }
}
