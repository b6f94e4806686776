package org.sagaimu.pipeline.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.Sha256;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.SplitBy;
import org.sagaimu.data.internal.Splitter;
import org.sagaimu.data.internal.Union;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.deploy.internal.onnx.VideoModel;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.settings.ClassifierKind;
import org.sagaimu.pipeline.internal.settings.Registry;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pretrain.internal.PretextLosses;
import org.sagaimu.pretrain.internal.PretrainOptions;
import org.sagaimu.pretrain.internal.PretrainedBackbone;
import org.sagaimu.pretrain.internal.Pretraining;
import org.sagaimu.pretrain.internal.task.Corpus;
import org.sagaimu.pretrain.internal.video.ClipSource;
import org.sagaimu.readers.internal.video.ClipFiles;
import org.sagaimu.spi.Backbone;

/**
 * All that pretraining needs: a dataset, its split, and settings in which nothing is left to be resolved.
 *
 * @param givenBackbone the one whose file the settings name, if any
 * @param asRead in a run that decodes timelines, the dataset before its time scale was chosen; otherwise null
 */
public record Setup(
        Input input,
        Dataset data,
        Settings settings,
        Split split,
        @Nullable PretrainedBackbone givenBackbone,
        @Nullable Dataset asRead) {
    /** Splits the data as the settings say. */
    public static Setup of(Input input, Dataset data, Settings given) {
        Settings settings = given.withWindowsOf(data).withSplitFor(data);
        String file = settings.pretrain().file();
        return new Setup(
                input,
                data,
                settings,
                Splitter.split(data, settings.split().plan(), settings.seed()),
                file.isEmpty() ? null : PretrainedBackbone.read(Path.of(file)),
                null);
    }

    /** Several datasets as one, for pretraining. Each keeps its own split. */
    public static Setup join(List<Setup> parts, Settings given) {
        if (parts.size() == 1) {
            return parts.get(0);
        }
        Function<Function<Split, int[]>, int[]> joined = part -> IntStream.range(0, parts.size())
                .flatMap(i -> {
                    int first = parts.subList(0, i).stream()
                            .mapToInt(earlier -> earlier.data.size())
                            .sum();
                    return Arrays.stream(part.apply(parts.get(i).split)).map(window -> first + window);
                })
                .toArray();
        Dataset data = Union.of(parts.stream().map(Setup::data).toList());
        return new Setup(
                new Input("the datasets", (options, windowing, labels) -> data),
                data,
                given.withWindowsOf(data),
                new Split(joined.apply(Split::train), joined.apply(Split::validation), joined.apply(Split::test)),
                null,
                null);
    }

    /** The same data and split under other settings, which must not differ in what decides those. */
    public Setup with(Settings other) {
        return new Setup(input, data, other, split, givenBackbone, asRead);
    }

    /** Whether the split is of this kind. */
    public boolean splitsBy(SplitBy kind) {
        return settings.split().by().equals(kind.id());
    }

    /** Whether the labels may be added to between runs, so that a backbone must be found again without them. */
    public boolean expectsMoreLabels() {
        return splitsBy(SplitBy.NONE) || !settings.labels().file().isEmpty();
    }

    /** The same recordings in other windows. The files are read again only for another rate or other channels. */
    public Dataset cutAs(Windowing windowing) {
        return data.as(windowing).orElseGet(() -> input.read(settings, windowing, Progress.silent()));
    }

    /** The task's labels in a dataset of these recordings, without the classes that the settings leave out. */
    public LabelTrack track(Dataset windows) {
        if (settings.task().isEmpty()) {
            throw new BadInputException(
                    "--task", "no task is named", "Give one of the label tracks " + windows.trackNames());
        }
        LabelTrack track = asRead == null ? windows.task(settings.task()) : windows.taskWithBackground(settings.task());
        return settings.labels().classes().isEmpty()
                ? track
                : track.only(settings.labels().classes());
    }

    /** The training windows that pretraining may see. */
    public Corpus unlabelled() {
        int[] windows = split.train();
        if (settings.labels().heldOut()) {
            LabelTrack heldOut = track(data);
            windows = Arrays.stream(windows)
                    .filter(window -> heldOut.label(window) == LabelTrack.NONE)
                    .toArray();
            if (windows.length == 0) {
                throw new BadInputException(
                        "labels.held_out", "no window is left to pretrain on", "Name fewer labels.classes");
            }
        }
        return corpus(data, windows);
    }

    /** Some windows of these recordings, to be learned from without their labels. */
    public Corpus corpus(Dataset dataset, int[] windows) {
        return new Corpus(dataset, windows, settings.task(), settings.pretrain().wearerReachS());
    }

    /** The pretraining that the settings ask for, if any. */
    public Optional<Pretraining> pretraining() {
        if (!settings.pretrains()) {
            return Optional.empty();
        }
        PretrainOptions options = settings.pretrain();
        return Optional.of(new Pretraining(
                options,
                settings.registry().named(Backbone.class, options.backbone()),
                PretextLosses.of(options, settings.registry()),
                clips(),
                settings.architecture().encoderInputs(unlabelled()),
                settings.architecture().encoderInputs(corpus(data, split.validation())),
                settings.pretrainingSeed(),
                settings.engine()));
    }

    /** Refuses a pretraining that cannot run, before anything is trained or written. */
    public void requireRunnable() {
        if (usesClips() && settings.architecture().hierarchical()) {
            throw new BadInputException(
                    "hierarchy.low",
                    "clips are paired with whole windows",
                    "Pretrain with saga pretrain on the short windows, and give that backbone");
        }
        pretraining().ifPresent(Pretraining::requireRunnable);
    }

    /** Runs {@link #pretraining}, which there must be. */
    public PretrainedBackbone pretrain(Path checkpoint, Machine machine) {
        return pretrain(settings.pretrain().epochs(), checkpoint, machine);
    }

    /** Runs the first epochs of {@link #pretraining}. */
    public PretrainedBackbone pretrain(int epochs, Path checkpoint, Machine machine) {
        Pretraining pretraining = pretraining().orElseThrow();
        return pretraining.run(epochs, Provenances.ofBackbone(this, pretraining.corpus()), checkpoint, machine);
    }

    /** Where the clips that are paired with the windows come from. */
    public ClipSource clips() {
        return new ClipSource(settings.video(), new ClipFiles(), new VideoModel(new ClipFiles()));
    }

    private boolean usesClips() {
        return (settings.pretrains() && settings.pretrain().aligns())
                || settings.classifier() == ClassifierKind.PROTOTYPES;
    }

    /** Of the data, and of the other files and the plug-ins that the settings name. */
    public String fingerprintOfInputs() {
        return data.fingerprint()
                + Sha256.ofFile(settings.pretrain().file())
                + Sha256.ofFile(settings.finetune().teacher())
                + (usesClips() ? clips().fingerprint(data) : "")
                + Registry.codeChecksum(settings.components());
    }

    /** The files that the run reads, none of which it may replace. */
    public List<Path> files() {
        return Stream.concat(data.files().stream(), Settings.FILE_KEYS.stream().map(key -> Path.of(settings.text(key))))
                .toList();
    }
}
