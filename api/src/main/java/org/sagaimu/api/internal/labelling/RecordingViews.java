package org.sagaimu.api.internal.labelling;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.Warnings;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Companions;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Recording;
import org.sagaimu.data.internal.WallClock;
import org.sagaimu.downstream.internal.labelling.Answer;
import org.sagaimu.downstream.internal.labelling.TimeRange;
import org.sagaimu.readers.internal.video.Pairs;

/** What the page draws of the recordings: their samples, their clips and the present predictions. Thread-safe. */
public final class RecordingViews {
    private static final int DECODED_ROWS = 2000;

    /**
     * One recording.
     *
     * @param dated whether its clock counts seconds since 1970
     * @param clipStartS the time of its clip's first frame; null without a clip
     */
    public record Listed(
            String name,
            TimeRange time,
            boolean dated,
            @Nullable Double clipStartS) {}

    /** All that stays the same while the page is served. */
    public record Catalogue(
            String track,
            String labels,
            String audit,
            List<Listed> recordings,
            List<EmbeddingMap.Point> points,
            List<String> warnings) {}

    /**
     * The samples around a selection.
     *
     * @param point the one on the map that is most like the middle of that time, or -1
     */
    public record Detail(Excerpt excerpt, int point) {}

    private final Labelling labelling;
    private final LabellingSession session;
    private final Dataset data;
    private final EmbeddingMap map;
    private final Catalogue catalogue;

    /** Lays out the map, which takes some seconds. */
    public RecordingViews(Labelling labelling, LabellingSession session, Path audit) {
        this.labelling = labelling;
        this.session = session;
        data = labelling.data();
        map = new EmbeddingMap(labelling);
        List<Listed> recordings = new ArrayList<>();
        Warnings warnings = new Warnings();
        for (Recording recording : data.recordings()) {
            TimeRange whole = labelling.extent(recordings.size());
            String name = data.shortName(recording.name());
            Companions files = recording.companions();
            recordings.add(new Listed(
                    name,
                    whole,
                    WallClock.of(whole.startS()).isPresent(),
                    files.video().isEmpty() ? null : files.startS()));
            if (recording.isConstant(whole.startS(), whole.endS())) {
                warnings.add(
                        name,
                        "the signal is constant, so nothing can be learned from it. Check that the sensor was on.");
            }
        }
        catalogue = new Catalogue(
                labelling.sheet().track(),
                labelling.sheet().file().toString(),
                audit.toString(),
                recordings,
                map.points(),
                warnings.lines(""));
    }

    /** The recordings and the map's points. */
    public Catalogue catalogue() {
        return catalogue;
    }

    /** The map and the strips under the present answers. */
    public Overview overview() {
        return map.colour(session.guesses());
    }

    /** The decoded timeline of some time, at about the resolution of a screen. */
    public List<Answer> bouts(TimeRange time) {
        return session.guesses().bouts(clipped(time), DECODED_ROWS);
    }

    /** The samples of some time. */
    public Detail detail(TimeRange time) {
        return new Detail(Excerpt.of(data, clipped(time)), map.nearestPoint(time));
    }

    private TimeRange clipped(TimeRange time) {
        TimeRange whole = labelling.extent(known(time.recording()));
        double startS = Math.max(whole.startS(), Math.min(whole.endS(), time.startS()));
        return new TimeRange(time.recording(), startS, Math.max(startS, Math.min(whole.endS(), time.endS())));
    }

    private int known(int recording) {
        if (recording < 0 || recording >= data.recordings().size()) {
            throw new BadInputException("the request", "there is no such recording", "Reload the page");
        }
        return recording;
    }

    /** Copies a recording's clip. Nothing is written if it is missing, or is a link that leaves the dataset. */
    public void copyClip(int recording, OutputStream out) {
        Recording own = data.recordings().get(known(recording));
        int window = IntStream.range(0, data.size())
                .filter(one -> data.recording(one) == recording)
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        own.name(), "it is shorter than a window, so its clip is not shown", "Label it by its signal"));
        if (Files.isDirectory(data.path())) {
            requireInside(own.companions().video());
        }
        Pairs.copyClip(data, window, out);
    }

    private void requireInside(String clip) {
        try {
            if (!data.path().resolve(clip).toRealPath().startsWith(data.path().toRealPath())) {
                throw new BadInputException(
                        clip,
                        "this clip is a link that leads out of the dataset, so it is not shown",
                        "Copy the clip into the dataset");
            }
        } catch (IOException | InvalidPathException missing) {
            throw new BadInputException(
                    clip, "the dataset lacks this clip", "Give a path inside the dataset, relative to the manifest");
        }
    }
}
