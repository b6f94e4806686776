package org.sagaimu.readers.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.sagaimu.core.internal.Warnings;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Axes;
import org.sagaimu.data.internal.Companions;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.LabelTimeline;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Preview;
import org.sagaimu.data.internal.Recording;
import org.sagaimu.data.internal.Segment;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Signal;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.signal.Cutter;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.data.internal.signal.Track;

/** Takes the samples and labels of one recording piece by piece, whatever its layout, and keeps only its resampled segments. */
final class Recorder implements TableSet.Sink, Cutter.Sink {
    private static final int PREVIEWED_ROWS = 1500;

    /** Wide, since vigorous motion moves the steady acceleration too. */
    private static final double GRAVITY_TOLERANCE = 3;

    private final ReadContext intake;
    private final String place;
    private final Windowing windowing;
    private final Map<String, String> labels;
    private final List<Sensor> present;
    private final Cutter cutter;
    private final Signal.Writer writer;
    private final List<Segment> segments = new ArrayList<>();
    private final Map<String, LabelTimeline> timelines = new TreeMap<>();

    private final Map<Sensor, Preview> previews = new EnumMap<>(Sensor.class);
    private double gravityG = Double.NaN;
    private int labelledSegments;

    /** How many of the next window's samples are stored already. */
    private int repeated;

    /** From the first sample to the last. */
    record Span(double startS, double endS) {}

    /** The {@code labels} hold throughout. The recording's own {@code axes}, if it states any, win over the dataset's. */
    Recorder(ReadContext intake, String place, Set<Sensor> sensors, Map<String, String> labels, Axes axes) {
        this.intake = intake;
        this.place = place;
        this.labels = new TreeMap<>(labels);
        windowing = ReadContext.resolve(intake.windowing, place, sensors)
                .withPlacements(List.of())
                .withAxes(axes.or(intake.windowing.axes()));
        writer = new Signal.Writer(intake.store, windowing.sensorChannels().size());
        cutter = new Cutter(windowing, this);
        present = windowing.sensors().stream().filter(sensors::contains).toList();
        windowing.sensors().stream()
                .filter(sensor -> !present.contains(sensor))
                .forEach(sensor -> cutter.end(0, sensor));
    }

    @Override
    public void add(Cutter.Cut window) {
        writer.append(window.values(), repeated, windowing.length());
        repeated = windowing.length() - windowing.stride();
    }

    @Override
    public void end(Cutter.End end) {
        Signal samples = writer.append(end.rest(), repeated, end.recorded()).finish();
        segments.add(new Segment(end.startS(), end.endS(), end.rateHz(), samples, Map.of()));
        repeated = 0;
    }

    private Recording recording(Companions companions) {
        return new Recording(
                place, windowing.sensors(), labels, new TreeSet<>(timelines.keySet()), segments, companions);
    }

    /** Ignores a sensor that is not wanted. */
    @Override
    public void add(Sensor sensor, Samples samples) {
        if (!windowing.sensors().contains(sensor)) {
            return;
        }
        if (!previews.containsKey(sensor) && samples.size() > 0) {
            Samples start = samples.part(0, Math.min(PREVIEWED_ROWS, samples.size()))
                    .mapped(windowing.axes().of(sensor));
            previews.put(sensor, new Preview(place, sensor, start.timesS(), start.axes()));
            gravityG = sensor == Sensor.ACC ? samples.steadyNorm() : gravityG;
        }
        cutter.add(0, sensor, samples);
    }

    @Override
    public void end(Sensor sensor) {
        cutter.end(0, sensor);
    }

    @Override
    public void label(String track, List<LabelSpan> spans) {
        if (!labels.getOrDefault(track, LabelTrack.NO_CLASS).isEmpty()) {
            throw givenTwice(track);
        }
        spans.forEach(timelines.computeIfAbsent(track, absent -> new LabelTimeline())::add);
    }

    /** Once all samples are added, labels the whole recording by tracks that it does not have yet. */
    void label(Function<Span, Map<String, List<LabelSpan>>> intervals) {
        restart();
        Map<String, LabelTimeline> added = new TreeMap<>();
        double endS = segments.stream().mapToDouble(Segment::endS).max().orElse(firstS());
        intervals.apply(new Span(firstS(), Math.max(firstS(), endS))).forEach((track, spans) -> {
            if (timelines.containsKey(track)) {
                throw givenTwice(track);
            }
            label(track, spans);
            added.put(track, timelines.get(track));
        });
        segments.replaceAll(segment -> segment.labelled(added));
        Recording recording = recording(Companions.NONE);
        if (recording.windows(windowing) > 0
                && added.keySet().stream()
                        .flatMap(track -> recording.windowClasses(track, windowing, intake.purity).stream())
                        .allMatch(LabelTrack.NO_CLASS::equals)) {
            intake.warnings.add(
                    place, "no interval labels a window; intervals use the recording's clock and time unit");
        }
    }

    /** The classes that are stated for the whole recording. */
    Collection<String> constantLabels() {
        return List.copyOf(labels.values());
    }

    private double firstS() {
        return previews.values().stream()
                .mapToDouble(preview -> preview.timesS()[0])
                .min()
                .orElse(0);
    }

    private BadInputException givenTwice(String track) {
        return new BadInputException(
                place,
                "its " + track + " is given twice",
                "Keep it in only one of the table, the manifest and the intervals");
    }

    @Override
    public void restart() {
        cutter.finish();
        segments.subList(labelledSegments, segments.size()).replaceAll(segment -> segment.labelled(timelines));
        labelledSegments = segments.size();
    }

    ReadContext.Accepted finish() {
        return finish(Entry.UNPAIRED);
    }

    /** Where the companions' start is NaN, it becomes that of the first sample. */
    ReadContext.Accepted finish(Companions paired) {
        restart();
        Map<Sensor, Track.Tally> tallies = new EnumMap<>(Sensor.class);
        windowing
                .sensors()
                .forEach(sensor -> tallies.put(sensor, cutter.track(0, sensor).tally()));
        present.forEach(sensor -> report(intake.warnings, place, sensor, cutter.track(0, sensor)));
        double longestS = tallies.values().stream()
                .mapToDouble(Track.Tally::durationS)
                .max()
                .orElse(0);
        tallies.forEach((sensor, tally) -> {
            if (!windowing.filling().zeroFill() && tally.durationS() < 0.75 * longestS) {
                intake.warnings.add(
                        place, sensor.id() + " covers much less time than another sensor, and windows need them all");
            }
        });
        double startS = Double.isNaN(paired.startS()) ? firstS() : paired.startS();
        Recording recording = recording(new Companions(paired.video(), paired.embedding(), startS));
        if (recording.windows(windowing) == 0) {
            intake.warnings.add(
                    place,
                    "no window, for lack of " + (float) windowing.durationS()
                            + " s that all its sensors cover without a gap");
        }
        if (gravityG < 1 / GRAVITY_TOLERANCE || gravityG > GRAVITY_TOLERANCE) {
            intake.warnings.add(
                    place,
                    gravityG < 1
                            ? "the acceleration holds no gravity, or its unit is wrong"
                            : "the steady acceleration is well above 1 g; check --acc-unit");
        }
        noteConstantTracks(recording);
        intake.preview(place, List.copyOf(previews.values()));
        return new ReadContext.Accepted(place, recording, tallies, gravityG, windowing.axes());
    }

    /** Sessions are told apart by the labels that never change, wherever those came from. */
    private void noteConstantTracks(Recording recording) {
        recording.timedTracks().forEach(track -> {
            List<String> classes = recording.windowClasses(track, windowing, intake.purity);
            intake.warnings.count(
                    place,
                    "windows with no " + track + ", as no class covers " + Math.round(100 * intake.purity)
                            + "% of them",
                    Collections.frequency(classes, LabelTrack.NO_CLASS));
            // One device may run on for a while without a label.
            List<String> named = classes.stream()
                    .filter(name -> !name.equals(LabelTrack.NO_CLASS))
                    .distinct()
                    .toList();
            if (named.size() <= 1 && !classes.isEmpty()) {
                labels.put(track, named.isEmpty() ? LabelTrack.NO_CLASS : named.get(0));
            }
        });
    }

    static void report(Warnings warnings, String place, Sensor sensor, Track track) {
        Track.Tally tally = track.tally();
        if (Double.isNaN(tally.rateHz())) {
            throw new BadInputException(
                    place, "it has fewer than two samples of " + sensor.id(), "Remove it from the dataset");
        }
        warnings.count(place, sensor.id() + " rows dropped for repeating a time", tally.repeated());
        warnings.count(place, sensor.id() + " rows dropped for coming too late", tally.late());
        warnings.count(
                place, "gaps in " + sensor.id() + ", with the recording split there", tally.gaps() - tally.bridged());
        warnings.count(
                place,
                "milliseconds of short gaps in " + sensor.id() + ", bridged by straight lines",
                Math.round(1000 * tally.bridgedS()));
        track.slowness(sensor).ifPresent(text -> warnings.add(place, text));
        track.clipping(sensor).ifPresent(text -> warnings.add(place, text));
    }
}
