package org.sagaimu.api.internal.jobs;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.WholeFiles;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.downstream.internal.model.Encoder;
import org.sagaimu.downstream.internal.model.InputRange;
import org.sagaimu.downstream.internal.prediction.ModelRunner;
import org.sagaimu.downstream.internal.verification.People;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.inference.KeptSessions;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.Provenances;
import org.sagaimu.pipeline.internal.settings.Settings;

/** Writes and changes a file of people's templates. Each method returns the names that the file then has. */
public final class EnrolJob {
    /** A template of less time than this covers few of a person's movements. */
    private static final double ADVISED_S = 60;

    private EnrolJob() {}

    /**
     * Makes a template for each user in the data.
     *
     * @param encoder a model's or a backbone's file
     * @param add whether the people join those in the file, and do not start a new one
     */
    public static List<String> enrol(
            Path encoder, Input input, Settings settings, Path file, boolean add, boolean overwrite, Machine machine) {
        AtomicFiles.requireNoInput(file, List.of(encoder));
        Encoder stored = Encoder.read(encoder);
        People fresh =
                People.of(stored, Provenances.task(stored.provenance(), encoder).equalsIgnoreCase(LabelTrack.USER));
        if (!add && Files.exists(file) && !overwrite) {
            throw new BadInputException(
                    file.toString(), "it exists", "Add --add to enrol more people in it, or --overwrite to replace it");
        }
        return change(
                file,
                () -> withUsers(add ? People.read(file) : fresh, fresh, input, settings, file, overwrite, machine));
    }

    /** The file is locked from the reading to the writing, so that no change is lost. Behind a link, its target changes. */
    private static List<String> change(Path file, Supplier<People> changed) {
        Path real = Files.exists(file) ? WholeFiles.realPath(file) : file;
        FolderLock lock = FolderLock.beside(real);
        try (lock) {
            People people = changed.get();
            people.write(real);
            return List.copyOf(people.templates().keySet());
        }
    }

    private static People withUsers(
            People before,
            People fresh,
            Input input,
            Settings settings,
            Path file,
            boolean overwrite,
            Machine machine) {
        People people = before;
        if (!people.hasEncoderOf(fresh)) {
            throw new BadInputException(
                    file.toString(),
                    "its templates were made with another encoder",
                    "Give the same model as then, or enrol everyone again");
        }
        Dataset data = read(people, input, settings, machine.progress());
        AtomicFiles.requireNoInput(file, data.files());
        Engine engine = new KeptSessions(machine.engine(settings.engine()));
        NavigableMap<String, int[]> users = windowsByUser(data);
        if (users.isEmpty()) {
            throw new BadInputException(
                    input.place(),
                    "no window has a user",
                    "Name the users in a column user of the tables or of manifest.csv");
        }
        for (Map.Entry<String, int[]> user : users.entrySet()) {
            if (people.templates().containsKey(user.getKey()) && !overwrite) {
                throw new BadInputException(
                        file.toString(),
                        user.getKey() + " is enrolled already",
                        "Add --overwrite to replace that template");
            }
            people = people.with(user.getKey(), data.windows(user.getValue()), engine);
        }
        List<String> brief = users.entrySet().stream()
                .filter(user -> user.getValue().length * data.windowing().strideS() < ADVISED_S)
                .map(Map.Entry::getKey)
                .toList();
        if (!brief.isEmpty()) {
            machine.progress()
                    .warn("Under a minute was recorded of " + String.join(", ", brief)
                            + ", so expect more false rejects.");
        }
        return people;
    }

    /** Removes people, all of whom must be in the file. */
    public static List<String> remove(Path file, List<String> names) {
        return change(file, () -> {
            People people = People.read(file);
            names.forEach(name -> requireEnrolled(people, name, "--remove"));
            return people.without(names);
        });
    }

    static void requireEnrolled(People people, String name, String place) {
        if (!people.templates().containsKey(name)) {
            throw new BadInputException(
                    place,
                    "'" + name + "' is not enrolled",
                    "Give one of " + people.templates().keySet());
        }
    }

    static Dataset read(People people, Input input, Settings settings, Progress progress) {
        Dataset data = input.read(settings, people.windowing(), progress);
        InputRange range = people.range();
        if (range != null) {
            ModelRunner.warn(range, data, progress);
        }
        return data;
    }

    /** Empty for data that names no users. */
    static NavigableMap<String, int[]> windowsByUser(Dataset data) {
        NavigableMap<String, int[]> windows = new TreeMap<>();
        if (data.trackNames().contains(LabelTrack.USER)) {
            LabelTrack users = data.track(LabelTrack.USER);
            Arrays.stream(data.numbers())
                    .filter(window -> users.label(window) != LabelTrack.NONE)
                    .boxed()
                    .collect(Collectors.groupingBy(users::className))
                    .forEach((name, own) -> windows.put(
                            name, own.stream().mapToInt(Integer::intValue).toArray()));
        }
        return windows;
    }
}
