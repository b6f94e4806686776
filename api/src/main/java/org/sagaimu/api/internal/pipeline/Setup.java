package org.sagaimu.api.internal.pipeline;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.Resources;
import org.sagaimu.api.internal.progress.Progress;
import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.api.internal.settings.Toml;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelSampler;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sha256;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.Splitter;
import org.sagaimu.data.internal.WholeFiles;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.read.Datasets;
import org.sagaimu.data.internal.video.Pairs;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.hierarchy.Hierarchy;
import org.sagaimu.downstream.internal.hierarchy.LowLevel;
import org.sagaimu.downstream.internal.model.Backbone;
import org.sagaimu.downstream.internal.model.Provenance;

/** A dataset, its split, and settings in which nothing is left to be resolved. */
public record Setup(Dataset data, Settings settings, Split split) {
    /** Reads the recordings as the settings say, or as the backbone that they name needs them. */
    public static Dataset read(Path path, Settings settings, Progress progress) {
        return read(path, settings.data().options(), windowing(settings), progress);
    }

    public static Windowing windowing(Settings settings) {
        String file = settings.pretrain().file();
        Hierarchy hierarchy = settings.hierarchy();
        if (file.isEmpty()) {
            return settings.window().windowing();
        }
        Windowing own = Backbone.read(Path.of(file)).windowing();
        if (!hierarchy.used()) {
            return own;
        } else if (hierarchy.low() != LowLevel.BACKBONE || hierarchy.length() != own.length()) {
            throw new BadInputException(
                    file,
                    "as a low level, this backbone embeds " + own.length() + " samples at " + own.rateHz() + " Hz",
                    "Add --set hierarchy.low=backbone --set hierarchy.length=" + own.length()
                            + ", and set window.length to a multiple of that");
        }
        Settings.Window window = settings.window();
        return new Windowing(
                own.rateHz(), window.length(), own.sensors(), own.placements(), window.overlap(), window.stretch());
    }

    public static Dataset read(Path path, ReadOptions options, Windowing windowing, Progress progress) {
        Dataset data = Datasets.load(path, options, windowing);
        data.summary().warnings().forEach(warning -> progress.note("Warning: " + warning));
        if (data.size() == 0) {
            throw new BadInputException(
                    path.toString(),
                    String.format(
                            Locale.ROOT,
                            "no recording lasts a whole window of %.1f s (%d samples at %s Hz)",
                            windowing.durationS(),
                            windowing.length(),
                            windowing.rateHz()),
                    "Give longer recordings, or train with fewer samples in window.length");
        }
        progress.note("Read " + data.size() + " windows from " + data.summary().recordings() + " recordings.");
        return data;
    }

    public static Setup of(Dataset data, Settings given) {
        Settings settings = given.resolvedFor(data);
        return new Setup(data, settings, Splitter.split(data, settings.split().plan(), settings.seed()));
    }

    /** Several datasets as one. Each is split on its own, as a run on it alone would split it. */
    public static Setup of(List<Dataset> parts, Settings given) {
        if (parts.size() == 1) {
            return of(parts.get(0), given);
        }
        List<Split> splits = parts.stream().map(part -> of(part, given).split).toList();
        Function<Function<Split, int[]>, int[]> joined = part -> IntStream.range(0, parts.size())
                .flatMap(i -> {
                    int first =
                            parts.subList(0, i).stream().mapToInt(Dataset::size).sum();
                    return Arrays.stream(part.apply(splits.get(i))).map(window -> first + window);
                })
                .toArray();
        Dataset data = Dataset.join(parts);
        return new Setup(
                data,
                given.resolvedFor(data, given.split()),
                new Split(joined.apply(Split::train), joined.apply(Split::validation), joined.apply(Split::test)));
    }

    /** The same data and split under other settings, which must not differ in what decides those. */
    public Setup with(Settings other) {
        return new Setup(data, other.resolvedFor(data), split);
    }

    /** The backbone whose file the settings name, if any. */
    public @Nullable Backbone givenBackbone() {
        String file = settings.pretrain().file();
        return file.isEmpty() ? null : Backbone.read(Path.of(file));
    }

    /** The same recordings in other windows. */
    public Dataset cutAs(Windowing windowing) {
        return windowing.equals(data.windowing())
                ? data
                : read(data.path(), settings.data().options(), windowing, Progress.SILENT);
    }

    /** The training windows that pretraining may see. */
    public int[] unlabelled() {
        if (!settings.labels().heldOut()) {
            return split.train();
        }
        LabelTrack heldOut = track();
        int[] others = Arrays.stream(split.train())
                .filter(window -> heldOut.label(window) == LabelTrack.NONE)
                .toArray();
        if (others.length == 0) {
            throw new BadInputException(
                    "labels.held_out", "no window is left to pretrain on", "Name fewer labels.classes");
        }
        return others;
    }

    /** The training windows that may be given a label: all but those known to be of a class that is left out. */
    int[] teachable() {
        LabelTrack all = data.track(settings.task());
        LabelTrack wanted = track();
        return Arrays.stream(split.train())
                .filter(window -> all.label(window) == LabelTrack.NONE || wanted.label(window) != LabelTrack.NONE)
                .toArray();
    }

    public LabelTrack track() {
        if (settings.task().isEmpty()) {
            throw new BadInputException(
                    "--task", "no task is named", "Give one of the label tracks " + data.trackNames());
        }
        LabelTrack track = data.track(settings.task());
        return settings.labels().classes().isEmpty()
                ? track
                : track.only(settings.labels().classes());
    }

    /** Refuses a task that cannot be learned or scored. Called first, so that nobody waits for pretraining to learn that. */
    public void requireLabels() {
        scored();
    }

    /** The windows whose labels training may see. */
    public Labelled labelled() {
        Settings.Labels labels = settings.labels();
        int[] windows = labels.shots() > 0
                ? LabelSampler.byShots(track(), split.train(), labels.shots(), settings.seed())
                : LabelSampler.byRate(track(), split.train(), labels.rate(), settings.seed());
        Labelled labelled = Labelled.of(data, track(), windows);
        if (Arrays.stream(labelled.labels()).distinct().count() < 2) {
            throw new BadInputException(
                    "--task " + settings.task(),
                    "the training part has fewer than two classes",
                    "Label more recordings, or choose another --split");
        }
        return labelled;
    }

    /** The labelled windows of the part that is scored. */
    public Labelled scored() {
        Labelled scored =
                Labelled.of(data, track(), settings.score() == Settings.Part.TEST ? split.test() : split.validation());
        if (scored.size() == 0) {
            throw new BadInputException(
                    "--task " + settings.task(),
                    "the " + Toml.spelling(settings.score()) + " part has no labelled window",
                    "Label more recordings, or change --split or split.ratios");
        }
        Set<Integer> training = training();
        if (Arrays.stream(scored.labels()).noneMatch(training::contains)) {
            throw new BadInputException(
                    "--task " + settings.task(),
                    "no class that is scored occurs in the training part",
                    "Choose another --split");
        }
        return scored;
    }

    /** Of the data, and of the other files that the settings name. */
    public String fingerprintOfInputs() {
        return data.fingerprint()
                + checksum(settings.pretrain().file())
                + checksum(settings.finetune().teacher())
                + fingerprintOfVideo();
    }

    /** Empty unless clips or their embeddings are used. */
    String fingerprintOfVideo() {
        boolean used = (settings.pretrains() && settings.aligns())
                || settings.classifier() == Settings.ClassifierKind.PROTOTYPES;
        return used
                ? " " + Pairs.fingerprint(data, settings.video().column())
                        + checksum(settings.video().model())
                : "";
    }

    private static String checksum(String file) {
        return file.isEmpty() ? "" : " " + Sha256.hex(WholeFiles.bytes(Path.of(file)));
    }

    public Provenance provenance() {
        return new Provenance(
                data.fingerprint(),
                Sha256.hex(Arrays.toString(unlabelled())),
                settings.toml(),
                settings.seed(),
                Resources.version(),
                Runtime.version().toString());
    }

    /** What a reader must know before trusting this run's scores. */
    public List<String> caveats(@Nullable Backbone backbone) {
        List<String> caveats = new ArrayList<>(Leaks.throughSplit(this));
        if (backbone != null) {
            caveats.addAll(Leaks.throughBackbone(this, backbone));
        }
        Set<Integer> training = training();
        List<String> classes = track().classes();
        List<String> untaught = IntStream.range(0, classes.size())
                .filter(c -> !training.contains(c))
                .mapToObj(classes::get)
                .toList();
        if (!untaught.isEmpty()) {
            caveats.add("These classes have no label in the training part, so the model cannot learn them: "
                    + String.join(", ", untaught) + ".");
        }
        return caveats;
    }

    private Set<Integer> training() {
        return Arrays.stream(labelled().labels()).boxed().collect(Collectors.toSet());
    }
}
