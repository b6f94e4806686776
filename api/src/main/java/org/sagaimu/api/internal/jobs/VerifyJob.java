package org.sagaimu.api.internal.jobs;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.linalg.Matrices;
import org.sagaimu.core.internal.progress.KeptWarnings;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.downstream.internal.metrics.Interval;
import org.sagaimu.downstream.internal.verification.Claims;
import org.sagaimu.downstream.internal.verification.People;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Settings;

/**
 * Scores each window's claim to be an enrolled person.
 *
 * @param claimed whom every window claims to be; null for its own user
 * @param falseAccepts the share of false claims that a threshold is to accept
 * @param threshold for the decisions; null for the one that has that share among the enrolled people
 */
public record VerifyJob(
        Path file,
        @Nullable String claimed,
        double falseAccepts,
        @Nullable Double threshold) {
    /** The share of false accepts unless another is asked for. */
    public static final double FALSE_ACCEPTS = 0.01;
    /** Only a window of the template itself comes this close. */
    private static final double SAME_WINDOW = 0.99999;

    /** One window's claim. Its score is NaN if that person is not enrolled. */
    public record Row(String recording, double startS, double endS, String claimed, double score, boolean accepted) {}

    /**
     * What {@code verify --json} prints. The figures are null unless the data has true and false claims.
     *
     * @param threshold accepts {@code falseAccepts} of the false claims in this data, at that rate of false rejects
     * @param decisions the errors of the threshold that the decisions used
     */
    public record Summary(
            @Nullable Double equalErrorRate,
            @Nullable Interval interval,
            double falseAccepts,
            @Nullable Double threshold,
            @Nullable Double falseRejectRate,
            Claims.@Nullable Errors decisions,
            int people,
            int genuineClaims,
            int impostorClaims,
            int accepted,
            int rejected,
            List<String> warnings) {}

    /** The decisions, their threshold, and what the data's users say of them. */
    public record Result(List<Row> rows, double threshold, Claims claims, Summary summary, List<Path> inputs) {}

    /** Checks the numbers. */
    public VerifyJob {
        if (!(falseAccepts > 0 && falseAccepts < 1)) {
            throw new BadInputException(
                    "--false-accepts", falseAccepts + " is not a share", "Give a number between 0 and 1, such as 0.01");
        } else if (threshold != null && !(Math.abs(threshold) <= 1)) {
            throw new BadInputException("--threshold", threshold + " is not a cosine", "Give a number from -1 to 1");
        }
    }

    /** Reads the file of people, and the data. */
    public Result run(Input input, Settings settings, Machine machine) {
        People people = People.read(file);
        if (people.templates().isEmpty()) {
            throw new BadInputException(file.toString(), "nobody is enrolled in it", "Run saga enrol with --add");
        } else if (claimed != null) {
            EnrolJob.requireEnrolled(people, claimed, "--user");
        }
        KeptWarnings progress = new KeptWarnings(machine.progress());
        Dataset data = EnrolJob.read(people, input, settings, progress);
        NavigableMap<String, int[]> users = EnrolJob.windowsByUser(data);
        if (claimed == null && users.keySet().stream().noneMatch(people.templates()::containsKey)) {
            throw new BadInputException(
                    input.place(),
                    "it names no enrolled user",
                    "Say whom it claims to be with --user, which takes one of "
                            + people.templates().keySet());
        }
        float[][] embeddings = people.embed(data.allWindows(), machine.engine(settings.engine()));
        NavigableMap<String, float[][]> byUser = new TreeMap<>();
        users.forEach((name, windows) -> byUser.put(name, Matrices.select(embeddings, windows)));
        Claims claims = Claims.of(people, byUser);
        double used = threshold != null ? threshold : enrolledThreshold(people, claims, progress);
        List<Row> rows =
                rows(people, data, embeddings, claimed == null ? users : Map.of(claimed, data.numbers()), used);
        if (rows.stream().anyMatch(row -> row.score > SAME_WINDOW)) {
            progress.warn("Some of these windows were enrolled, so their scores say nothing. Verify other recordings.");
        }
        return new Result(rows, used, claims, summary(claims, rows, used, progress.warnings()), data.files());
    }

    /** The enrolled people's windows claim to be each other. One person alone leaves it to the impostors in the data. */
    private double enrolledThreshold(People people, Claims inData, Progress progress) {
        if (people.templates().size() > 1) {
            return Claims.of(people, people.templates()).threshold(falseAccepts);
        } else if (inData.impostor() == 0) {
            throw new BadInputException(
                    file.toString(),
                    "one person alone is enrolled, so nothing shows how others score",
                    "Enrol a few more people, or give --threshold");
        }
        progress.warn("One person alone is enrolled, so the threshold comes from the other users in this data.");
        return inData.threshold(falseAccepts);
    }

    private static List<Row> rows(
            People people, Dataset data, float[][] embeddings, Map<String, int[]> claimants, double threshold) {
        NavigableMap<Integer, Row> rows = new TreeMap<>();
        claimants.forEach((name, windows) -> {
            double[] scores = people.templates().containsKey(name)
                    ? people.scores(name, Matrices.select(embeddings, windows))
                    : Arrays.stream(windows).mapToDouble(window -> Double.NaN).toArray();
            for (int i = 0; i < windows.length; i++) {
                double startS = data.startS(windows[i]);
                rows.put(
                        windows[i],
                        new Row(
                                data.shortName(data.recordingName(windows[i])),
                                startS,
                                startS + data.durationS(windows[i]),
                                name,
                                scores[i],
                                scores[i] > threshold));
            }
        });
        return List.copyOf(rows.values());
    }

    private Summary summary(Claims claims, List<Row> rows, double used, List<String> warnings) {
        int accepted = (int) rows.stream().filter(Row::accepted).count();
        double rate = claims.equalErrorRate();
        Claims.Errors chosen = Double.isNaN(rate) ? null : claims.at(claims.threshold(falseAccepts));
        return new Summary(
                chosen == null ? null : rate,
                chosen == null ? null : claims.interval(),
                falseAccepts,
                chosen == null ? null : chosen.threshold(),
                chosen == null ? null : chosen.falseRejectRate(),
                chosen == null ? null : claims.at(used),
                claims.people(),
                claims.genuine(),
                claims.impostor(),
                accepted,
                rows.size() - accepted,
                warnings);
    }
}
