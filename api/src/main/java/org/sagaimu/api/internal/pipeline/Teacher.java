package org.sagaimu.api.internal.pipeline;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Cover;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.SplitBy;
import org.sagaimu.downstream.internal.Softmax;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.nn.internal.engine.Engine;

/** A model whose predictions another learns (Hinton, Vinyals and Dean 2015), with the data cut into its own windows. */
public record Teacher(Model model, Dataset data) {
    /** The one that the settings name, if any. */
    public static @Nullable Teacher of(Setup student) {
        String file = student.settings().finetune().teacher();
        return file.isEmpty() ? null : of(Model.read(Path.of(file)), file, student);
    }

    public static Teacher of(Model model, String place, Setup student) {
        if (student.settings().classifier() != Settings.ClassifierKind.NETWORK) {
            throw new BadInputException(
                    place, "only a network can learn from a teacher", "Choose another --method, such as resnet");
        }
        if (!model.classes().equals(student.track().classes())) {
            throw new BadInputException(
                    place,
                    "the teacher has the classes " + model.classes() + ", and the task "
                            + student.track().classes(),
                    "Give a teacher that was trained on this task");
        }
        List<String> stacked = model.windowing().placements();
        if (!stacked.isEmpty() && !stacked.equals(student.data().windowing().placements())) {
            throw new BadInputException(
                    place,
                    "the teacher stacks the placements " + stacked + ", and the student does not",
                    "Give both the same window.placements");
        }
        student.data().requireOneClockEach();
        return new Teacher(model, student.cutAs(model.windowing()));
    }

    /** Adds each unlabelled training window, with the mean answer of the teacher's windows around its middle. */
    Targets extend(Targets known, Setup student, Engine engine) {
        // The teacher sees nothing of the other parts, unless the split by window has mixed them anyway.
        Split split = student.split();
        Cover heldOut = new Cover(
                student.data(),
                student.settings().split().plan().by() == SplitBy.WINDOW
                        ? new int[0]
                        : IntStream.concat(Arrays.stream(split.validation()), Arrays.stream(split.test()))
                                .toArray());
        int[] own = Arrays.stream(new Cover(student.data(), split.train()).select(data))
                .filter(window -> !heldOut.overlaps(data, window))
                .toArray();
        float[][] predictions = model.probabilities(data.windows(own), engine);
        Cover cover = new Cover(data, own);
        int[] training = Arrays.stream(student.teachable())
                .filter(window -> Arrays.binarySearch(known.windows(), window) < 0
                        && cover.around(student.data(), window).length > 0)
                .toArray();
        Stream<float[]> targets = Arrays.stream(training)
                .mapToObj(window -> Softmax.mean(Arrays.stream(cover.around(student.data(), window))
                        .mapToObj(around -> predictions[Arrays.binarySearch(own, around)])
                        .toList()));
        return new Targets(
                IntStream.concat(Arrays.stream(known.windows()), Arrays.stream(training))
                        .toArray(),
                Stream.concat(Arrays.stream(known.targets()), targets).toArray(float[][]::new));
    }

    /** What a reader must know before trusting the student's scores. */
    public List<String> caveats(Setup student) {
        return Stream.concat(
                        Stream.of("The model also learned from a teacher, whose own labels are not counted here."),
                        Leaks.throughTeacher(student, this).stream())
                .toList();
    }
}
