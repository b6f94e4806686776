package org.sagaimu.data.internal;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.sagaimu.data.BadInputException;

/**
 * The shape of a window.
 *
 * @param length samples in a window
 * @param sensors kept in channel order; empty asks for every sensor that all recordings have
 * @param placements those that are stacked as channels, or {@link #ALL}; empty for one device a window
 * @param overlap the share of a window that the next one repeats
 * @param stretch whether a recording that is too short for a window is slowed down to fill one
 * @param axes those of every recording that does not state its own. Of a model, they are those of its training data
 * @param filling what stands in for missing samples
 */
public record Windowing(
        double rateHz,
        int length,
        List<Sensor> sensors,
        List<String> placements,
        double overlap,
        boolean stretch,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) Axes axes,
        GapFilling filling) {
    public static final List<String> ALL = List.of("all");

    public Windowing {
        if (!(rateHz >= 1 && rateHz <= 10_000)) {
            throw new BadInputException("window rate", rateHz + " Hz is out of range", "Use 1 to 10000 Hz");
        }
        if (length < 2) {
            throw new BadInputException("window length", length + " is too short", "Use at least 2 samples");
        }
        if (!(overlap >= 0 && overlap <= 0.9)) {
            throw new BadInputException("window.overlap", overlap + " is out of range", "Use a share from 0 to 0.9");
        }
        sensors = sensors.stream().distinct().sorted().toList();
        placements = placements.stream().distinct().toList();
    }

    public Windowing(double rateHz, int length, List<Sensor> sensors) {
        this(rateHz, length, sensors, List.of(), 0, false, Axes.UNSTATED, GapFilling.NONE);
    }

    public Windowing withSensors(List<Sensor> others) {
        return new Windowing(rateHz, length, others, placements, overlap, stretch, axes, filling);
    }

    public Windowing withPlacements(List<String> others) {
        return new Windowing(rateHz, length, sensors, others, overlap, stretch, axes, filling);
    }

    public Windowing withAxes(Axes others) {
        return new Windowing(rateHz, length, sensors, placements, overlap, stretch, others, filling);
    }

    public Windowing withFilling(GapFilling other) {
        return new Windowing(rateHz, length, sensors, placements, overlap, stretch, axes, other);
    }

    /** How many devices a window holds. */
    public int devices() {
        return Math.max(1, placements.size());
    }

    /** Windows of another length, one after another. */
    public Windowing subwindows(int samples) {
        return new Windowing(rateHz, samples, sensors, placements, 0, false, axes, filling);
    }

    /** Windows of another length and overlap. */
    public Windowing resized(int samples, double share) {
        return new Windowing(rateHz, samples, sensors, placements, share, stretch, axes, filling);
    }

    /** Names one sensor of a device, as its channels begin. */
    public String name(int device, Sensor sensor) {
        return (placements.isEmpty() ? "" : placements.get(device) + ".") + sensor.id();
    }

    /** Those of one device. */
    public List<String> sensorChannels() {
        return sensors.stream().flatMap(sensor -> sensor.channels().stream()).toList();
    }

    public List<String> channels() {
        return placements.isEmpty()
                ? sensorChannels()
                : placements.stream()
                        .flatMap(placement -> sensorChannels().stream().map(channel -> placement + "." + channel))
                        .toList();
    }

    /** The samples from the start of one window to the start of the next. */
    public int stride() {
        return (int) Math.max(1, Math.round(length * (1 - overlap)));
    }

    /** The seconds from the start of one window to the start of the next. */
    public double strideS() {
        return stride() / rateHz;
    }

    /** The samples that so many consecutive windows cover. */
    public int span(int windows) {
        return (windows - 1) * stride() + length;
    }

    public double durationS() {
        return length / rateHz;
    }
}
