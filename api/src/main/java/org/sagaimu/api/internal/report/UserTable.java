package org.sagaimu.api.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.downstream.internal.metrics.Predictions;

/** The accuracy of each class for each user, as in figure 8 of the UCA-EHAR paper. */
public final class UserTable {
    private UserTable() {}

    /** Adds nothing where the data names no users, or where they are the classes. */
    public static void addTo(Page page, Labelled scored, Predictions predictions) {
        if (predictions.classesAreUsers() || !scored.data().trackNames().contains(LabelTrack.USER)) {
            return;
        }
        LabelTrack users = scored.data().track(LabelTrack.USER);
        List<List<String>> rows = new ArrayList<>();
        for (String name : users.classes()) {
            int user = users.classes().indexOf(name);
            Metrics own = predictions
                    .at(IntStream.range(0, scored.size())
                            .filter(i -> users.label(scored.windows()[i]) == user)
                            .toArray())
                    .metrics();
            if (own.windows() > 0) {
                rows.add(Stream.concat(
                                Stream.of(name, TextTable.score(own.accuracy())),
                                own.classes().stream()
                                        .map(one -> one.windows() == 0 ? "" : TextTable.score(one.recall())))
                        .toList());
            }
        }
        page.heading("Accuracy by user and class")
                .table(new TextTable(
                        Stream.concat(Stream.of("user", "all"), predictions.classes().stream())
                                .toList(),
                        rows));
    }
}
