package org.sagaimu.pipeline.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.wear.GravityCalibration;
import org.sagaimu.data.internal.wear.NonWear;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.settings.WindowOptions;
import org.sagaimu.pipeline.internal.text.Toml;
import org.sagaimu.pretrain.internal.PretrainedBackbone;
import org.sagaimu.readers.internal.Datasets;
import org.sagaimu.readers.internal.RawRecording;

/**
 * Recordings that can be cut into windows of any shape.
 *
 * @param place names them in messages
 */
public record Input(String place, Loader loader) {
    /** Reads the recordings, with the labels of a table if one is given. */
    public interface Loader {
        /** Cuts them into these windows. */
        Dataset load(ReadOptions options, Windowing windowing, @Nullable Path labels);
    }

    /** A file, a folder or a zip. */
    public static Input of(Path path) {
        return of(path, List.of());
    }

    /** Some recordings of a {@link Participant} in it. */
    public static Input of(Path path, List<String> recordings) {
        return new Input(
                recordings.size() == 1 ? path + "/" + recordings.get(0) : path.toString(),
                (options, windowing, labels) -> Datasets.load(path, recordings, options, windowing, labels));
    }

    /** Recordings in memory. */
    public static Input of(List<RawRecording> recordings) {
        return new Input(
                "the recordings",
                (options, windowing, labels) -> Datasets.load(recordings, options.purity(), windowing, labels));
    }

    /** The windows that the settings ask for, or that the backbone which they name needs. */
    public static Windowing windowing(Settings settings) {
        String file = settings.pretrain().file();
        Windowing wanted = settings.window().windowing();
        return file.isEmpty()
                ? wanted
                : settings.architecture()
                        .windowing(
                                wanted, PretrainedBackbone.read(Path.of(file)).windowing(), file);
    }

    /** Reads the windows, and says nothing. There may be none. */
    public Dataset load(Settings settings, Windowing windowing) {
        String labels = settings.labels().file();
        Dataset read = loader.load(
                settings.readOptions(), settings.data().withAxes(windowing), labels.isEmpty() ? null : Path.of(labels));
        Dataset data = settings.wear().calibrate()
                ? GravityCalibration.applied(read, settings.wear().stillG())
                : read;
        String task = settings.task().toLowerCase(Locale.ROOT);
        String audit = settings.labels().audit();
        // An audit may be the only labels that there are.
        return audit.isEmpty() || task.isEmpty() || data.trackNames().contains(task)
                ? data
                : Datasets.labelled(data, Path.of(audit), task);
    }

    /** Reads the windows that a run with these settings trains on: those in which the device was worn. */
    public Dataset read(Settings settings, Progress progress) {
        settings.unusedPlugins().forEach(progress::warn);
        Windowing windowing = windowing(settings);
        boolean givenBackbone = !settings.pretrain().file().isEmpty();
        Dataset data = NonWear.removed(
                load(settings, windowing), settings.task().toLowerCase(Locale.ROOT), settings.wear(), progress::note);
        if (givenBackbone) {
            data.windowing().axes().warningFor(windowing.axes()).ifPresent(progress::warn);
        }
        boolean tooShort = !givenBackbone
                && data.size() == 0
                && settings.window().automatic()
                && TimedLabels.apply(data, settings);
        return checked(
                tooShort
                        ? data.as(data.windowing().resized(TimeScale.shortest(windowing.rateHz()), windowing.overlap()))
                                .orElseThrow()
                        : data,
                progress);
    }

    /**
     * Reads the windows that a model is scored on. They are resampled in the same pieces as in its training, since that
     * decides their last digits where the clock is uneven, and those identify the windows that it was trained on.
     */
    public Dataset read(Settings settings, Model model, Progress progress) {
        Windowing wanted = model.sparseWindowing();
        boolean chosen = model.decoder() != null
                && Toml.parse(place, model.provenance().settings())
                                .path("window")
                                .path("length")
                                .asInt()
                        == 0;
        Dataset data = load(settings, chosen ? wanted.resized(WindowOptions.DEFAULT_LENGTH, 0) : wanted);
        data.windowing().axes().warningFor(wanted.axes()).ifPresent(progress::warn);
        return checked(
                data.as(data.windowing().resized(wanted.length(), wanted.overlap()))
                        .orElseThrow(),
                progress);
    }

    /** Reads the windows of a stored model or backbone. */
    public Dataset read(Settings settings, Windowing stored, Progress progress) {
        Dataset data = load(settings, stored);
        data.windowing().axes().warningFor(stored.axes()).ifPresent(progress::warn);
        return checked(data, progress);
    }

    /** Passes on the warnings. Recordings without a window are refused. */
    private Dataset checked(Dataset data, Progress progress) {
        Windowing windowing = data.windowing();
        data.summary().warnings().forEach(progress::warn);
        if (data.size() == 0) {
            throw new BadInputException(
                    place,
                    String.format(
                            Locale.ROOT,
                            "no recording lasts a whole window of %.1f s (%d samples at %s Hz)",
                            windowing.durationS(),
                            windowing.length(),
                            windowing.rateHz()),
                    "Give longer recordings, or train with fewer samples in window.length");
        }
        progress.note(String.format(
                Locale.ROOT,
                "Read %d windows from %d recordings, at %.1f s each.",
                data.size(),
                data.recordings().size(),
                data.windowing().durationS()));
        return data;
    }
}
