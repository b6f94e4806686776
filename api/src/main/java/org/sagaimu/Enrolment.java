package org.sagaimu;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.jobs.EnrolJob;
import org.sagaimu.api.internal.jobs.VerifyJob;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.text.Json;

/**
 * A file of people's templates, as {@code saga enrol} and {@code saga verify} use it. A template is personal data.
 *
 * <pre>{@code
 * Enrolment people = Saga.defaults().people(Path.of("people.safetensors"));
 * people.add(model, Path.of("first-visit"));
 * double accepted = people.acceptedShare(Path.of("today.csv"), "ann", 0.01);
 * }</pre>
 */
public final class Enrolment {
    private final Path file;
    private final Settings settings;
    private final Machine machine;
    private final boolean overwrite;

    Enrolment(Path file, Settings settings, Machine machine, boolean overwrite) {
        this.file = file;
        this.settings = settings;
        this.machine = machine;
        this.overwrite = overwrite;
    }

    /**
     * Makes a template for each {@code user} in the data. One who is enrolled already is refused without {@link Saga#overwrite}.
     *
     * @param encoder a model's or a backbone's file, and the same one each time
     * @return everyone who is now in the file
     */
    public List<String> add(Path encoder, Path data) {
        return machine.call(
                () -> EnrolJob.enrol(encoder, Input.of(data), settings, file, Files.exists(file), overwrite, machine));
    }

    /** Removes a person's template, and returns everyone who is left. */
    public List<String> remove(String user) {
        return EnrolJob.remove(file, List.of(user));
    }

    /**
     * The share of the data's windows that are accepted as this user's.
     *
     * @param falseAccepts the share of the other enrolled people's windows that the threshold would accept, such as 0.01
     */
    public double acceptedShare(Path data, String user, double falseAccepts) {
        VerifyJob.Summary summary = verify(data, Objects.requireNonNull(user), falseAccepts);
        return (double) summary.accepted() / (summary.accepted() + summary.rejected());
    }

    /** What {@code saga verify --json} prints for data that names its users: the equal error rate, and the thresholds. */
    public String errorsAsJson(Path data, double falseAccepts) {
        return Json.pretty(verify(data, null, falseAccepts));
    }

    private VerifyJob.Summary verify(Path data, @Nullable String user, double falseAccepts) {
        return machine.call(() -> new VerifyJob(file, user, falseAccepts, null).run(Input.of(data), settings, machine))
                .summary();
    }
}
