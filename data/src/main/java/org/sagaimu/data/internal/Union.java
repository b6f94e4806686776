package org.sagaimu.data.internal;

import java.util.ArrayList;
import java.util.List;
import org.sagaimu.data.BadInputException;

/** Joins datasets, to pretrain on all of them. */
public final class Union {
    private Union() {}

    /** The windows of several datasets in their order, with the sensors that all of them have. */
    public static Dataset of(List<Dataset> parts) {
        List<Sensor> shared = new ArrayList<>(List.of(Sensor.values()));
        parts.forEach(part -> shared.retainAll(part.windowing().sensors()));
        if (shared.isEmpty()) {
            throw new BadInputException("the datasets", "they share no sensor", "Pretrain on each alone");
        }
        Windowing first = parts.get(0).windowing();
        if (parts.stream().anyMatch(part -> !part.windowing().placements().equals(first.placements()))) {
            throw new BadInputException(
                    "the datasets", "they stack different placements", "Name those that all have in window.placements");
        }
        return new Dataset(
                first.withSensors(shared)
                        .withAxes(Axes.common(parts.stream()
                                .map(part -> part.windowing().axes())
                                .toList())),
                parts.get(0).purity(),
                parts.stream().flatMap(part -> part.recordings().stream()).toList(),
                Origin.NONE);
    }
}
