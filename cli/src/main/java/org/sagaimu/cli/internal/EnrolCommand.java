package org.sagaimu.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.jobs.EnrolJob;
import org.sagaimu.data.BadInputException;
import org.sagaimu.pipeline.internal.Input;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "enrol", description = "Make a template of each user, for verify. It trains nothing.")
final class EnrolCommand extends DataCommand {
    @CommandLine.Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "MODEL",
            description = "A model.safetensors, best of the task user, or a backbone.safetensors.")
    @Nullable
    Path model;

    @CommandLine.Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "DATA",
            description = "Recordings that name their users.")
    @Nullable
    Path data;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "FILE",
            order = 1,
            description = "The file of people, such as people.safetensors.")
    Path out;

    @Option(names = "--add", order = 2, description = "Add the users to those in that file.")
    boolean add;

    @Option(
            names = "--remove",
            paramLabel = "USER",
            order = 3,
            description = "Remove this user from that file. It needs no MODEL or DATA, and may be repeated.")
    List<String> removed = new ArrayList<>();

    @Option(names = "--overwrite", order = 4, description = "Replace that file or, with --add, a user's template.")
    boolean overwrite;

    @Override
    public void run() {
        List<String> names;
        if (!removed.isEmpty() && model == null && !add) {
            names = EnrolJob.remove(out, removed);
        } else if (removed.isEmpty() && model != null && data != null) {
            names = EnrolJob.enrol(
                    model, Input.of(data), settings.overrides().resolve(), out, add, overwrite, machine.machine());
        } else {
            throw new BadInputException(
                    "enrol", "it either adds people or removes them", "Give MODEL and DATA, or else --remove USER");
        }
        System.out.println(names.size() + " people in " + out + ": " + String.join(", ", names));
    }
}
