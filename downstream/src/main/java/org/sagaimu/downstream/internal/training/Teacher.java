package org.sagaimu.downstream.internal.training;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.TimeIndex;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.downstream.internal.Softmax;
import org.sagaimu.downstream.internal.TrainingSet;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.nn.internal.engine.Engine;

/**
 * A model that a student distils (Hinton, Vinyals and Dean 2015).
 *
 * @param data the student's recordings, cut into the teacher's windows
 */
public record Teacher(Model model, Dataset data) {
    /** Refuses, at {@code place}, a model that cannot teach these classes on these recordings. */
    public static Teacher of(
            Model model, String place, List<String> classes, Dataset student, Function<Windowing, Dataset> cut) {
        if (!model.classes().equals(classes)) {
            throw new BadInputException(
                    place,
                    "the teacher has the classes " + model.classes() + ", and the task " + classes,
                    "Give a teacher that was trained on this task");
        }
        List<String> stacked = model.windowing().placements();
        if (!stacked.isEmpty() && !stacked.equals(student.windowing().placements())) {
            throw new BadInputException(
                    place,
                    "the teacher stacks the placements " + stacked + ", and the student does not",
                    "Give both the same window.placements");
        }
        student.requireOneClockEach();
        return new Teacher(model, cut.apply(model.sparseWindowing()));
    }

    /** Adds each unlabelled training window, with the mean prediction for the teacher's windows around its middle. */
    Targets extend(Targets known, TrainingSet set, Engine engine) {
        Dataset student = set.data();
        TimeIndex heldOut = new TimeIndex(student, set.heldOut());
        int[] own = Arrays.stream(new TimeIndex(student, set.windows()).select(data))
                .filter(window -> !heldOut.overlaps(data, window))
                .toArray();
        float[][] predictions = model.probabilities(data.windows(own), engine);
        TimeIndex cover = new TimeIndex(data, own);
        int[] added = Arrays.stream(set.pool())
                .filter(window ->
                        Arrays.binarySearch(known.windows(), window) < 0 && cover.around(student, window).length > 0)
                .toArray();
        Stream<float[]> targets = Arrays.stream(added)
                .mapToObj(window -> Softmax.mean(Arrays.stream(cover.around(student, window))
                        .mapToObj(around -> predictions[Arrays.binarySearch(own, around)])
                        .toList()));
        return new Targets(
                IntStream.concat(Arrays.stream(known.windows()), Arrays.stream(added))
                        .toArray(),
                Stream.concat(Arrays.stream(known.probabilities()), targets).toArray(float[][]::new));
    }
}
