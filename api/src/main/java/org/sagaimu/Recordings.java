package org.sagaimu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.readers.internal.RawRecording;

/**
 * Recordings in arrays, for the methods that otherwise read files. Add them, then pass this object. It is not
 * thread-safe while it is being added to.
 *
 * <pre>{@code
 * Recordings data = new Recordings(50, "acc", "gyro")
 *         .add("monday", samples, Map.of("user", "ann"))
 *         .label("monday", 12.0, 42.0, "activity", "walking");
 * }</pre>
 */
public final class Recordings {
    private final double rateHz;
    private final List<Sensor> sensors;
    private final Map<String, RawRecording> recordings = new LinkedHashMap<>();

    /**
     * Starts an empty collection.
     *
     * @param rateHz the sampling rate of every recording, from 1 to 100,000
     * @param sensors some of {@code acc} (in g), {@code gyro} (in rad/s) and {@code mag} (on any scale), in the order of
     *     the arrays' channels. Each has the three channels x, y and z
     */
    public Recordings(double rateHz, String... sensors) {
        this.rateHz = rateHz;
        this.sensors = Arrays.stream(sensors).map(Sensor::parse).toList();
        if (!(rateHz >= 1 && rateHz <= 100_000)
                || sensors.length == 0
                || Set.copyOf(this.sensors).size() < sensors.length) {
            throw new BadInputException(
                    "Recordings",
                    "the rate is " + rateHz + " Hz and the sensors are " + List.of(sensors),
                    "Give 1 to 100,000 Hz, and name each sensor once");
        }
    }

    /**
     * Adds a copy of one recording, whose clock starts at zero.
     *
     * @param name is unique, and names the recording in {@link #label} and in predictions
     * @param samples {@code [time][channel]}. A NaN is a lost reading
     * @param labels the class, by track, of whatever holds for the whole recording, such as the {@code user}
     * @return this object
     */
    public Recordings add(String name, float[][] samples, Map<String, String> labels) {
        if (recordings.containsKey(name)) {
            throw new BadInputException(name, "a recording has this name already", "Give each its own");
        }
        float[][] channels = new float[Sensor.AXES * sensors.size()][samples.length];
        for (int time = 0; time < samples.length; time++) {
            float[] sample = samples[time];
            if (sample.length != channels.length
                    || IntStream.range(0, sample.length).anyMatch(i -> Math.abs(sample[i]) > Samples.LARGEST)) {
                throw new BadInputException(
                        name + ", sample " + time,
                        "it has " + sample.length + " values, or one that is infinite or huge",
                        "Give the array as [time][channel], with " + channels.length + " channels");
            }
            for (int channel = 0; channel < channels.length; channel++) {
                channels[channel][time] = sample[channel];
            }
        }
        Map<Sensor, Samples> bySensor = new EnumMap<>(Sensor.class);
        for (int i = 0; i < sensors.size(); i++) {
            bySensor.put(
                    sensors.get(i),
                    Samples.complete(
                            RawRecording.evenTimes(samples.length, rateHz),
                            Arrays.copyOfRange(channels, Sensor.AXES * i, Sensor.AXES * (i + 1)),
                            IntStream.range(0, samples.length).toArray()));
        }
        Map<String, String> tracks = new TreeMap<>();
        labels.forEach((track, label) -> tracks.put(track.toLowerCase(Locale.ROOT), label));
        recordings.put(name, new RawRecording(name, bySensor, tracks, new TreeMap<>()));
        return this;
    }

    /**
     * Labels a stretch of a recording. Where stretches overlap, the later call wins.
     *
     * @param recording the name that it was added under
     * @param start in seconds from its first sample
     * @param end likewise, and after {@code start}
     * @param track what is labelled, such as {@code activity}
     * @param label the class
     * @return this object
     */
    public Recordings label(String recording, double start, double end, String track, String label) {
        RawRecording known = recordings.get(recording);
        if (known == null || !(start < end)) {
            throw new BadInputException(
                    recording,
                    "it was not added, or the stretch from " + start + " to " + end + " s is empty",
                    "Add the recording first, and end each stretch after its start");
        }
        known.timedLabels()
                .computeIfAbsent(track.toLowerCase(Locale.ROOT), absent -> new ArrayList<>())
                .add(new LabelSpan(start, end, label));
        return this;
    }

    Input input() {
        if (recordings.isEmpty()) {
            throw new BadInputException("Recordings", "it is empty", "Add a recording");
        }
        return Input.of(List.copyOf(recordings.values()));
    }
}
