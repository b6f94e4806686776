package org.sagaimu.spi;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Reads a file format. Saga offers it each file of a dataset, and resamples and windows the samples that it gives.
 *
 * <p>One instance reads several files at once, from different threads.
 *
 * <pre>{@code
 * public void read(Source source, Sink sink) throws IOException {
 *     try (DataInputStream in = new DataInputStream(new BufferedInputStream(source.open()))) {
 *         sink.begin(Set.of(Sensor.ACCELEROMETER), Map.of("user", in.readUTF()));
 *         for (int row = 0, rows = in.readInt(); row < rows; row++) {
 *             sink.sample(Sensor.ACCELEROMETER, row / 50.0, in.readFloat(), in.readFloat(), in.readFloat());
 *         }
 *     }
 * }
 * }</pre>
 */
public interface Reader extends Component {

    /**
     * Says whether a file is in this format. It is asked of every file, so it should look at no more than the name and
     * the first bytes.
     *
     * @param source the file
     * @return whether {@link #read} should be given it
     * @throws IOException if the file cannot be read
     */
    boolean recognises(Source source) throws IOException;

    /**
     * Passes the recordings of a file to a sink, one after another. Nothing needs to be held in memory.
     *
     * @param source the file
     * @param sink takes the recordings, on this thread and until this method returns
     * @throws IOException if the file cannot be used; the user is shown the message after the file's path
     */
    void read(Source source, Sink sink) throws IOException;

    /** A three-axis sensor. Later versions may add others. */
    enum Sensor {
        /** Acceleration in g, with gravity if the device recorded it. */
        ACCELEROMETER,
        /** Angular velocity in rad/s. */
        GYROSCOPE,
        /** The magnetic field in any unit, since only its direction is used. */
        MAGNETOMETER
    }

    /** A file of a dataset, in a folder or a zip. Saga implements this, and later versions may add methods. */
    interface Source {
        /**
         * Names the file.
         *
         * @return its path within the dataset, with forward slashes and without a final {@code .gz}
         */
        String name();

        /**
         * Opens the file at its start, as often as needed. A gzipped file is decompressed.
         *
         * @return an unbuffered stream, which the caller closes
         * @throws IOException if the file cannot be opened
         */
        InputStream open() throws IOException;

        /**
         * Finds another file of the dataset, such as one with labels or a calibration.
         *
         * @param path relative to the folder of this file, such as {@code ../labels.json}
         * @return the file, or nothing if the dataset does not hold it
         */
        Optional<Source> sibling(String path);
    }

    /** Takes recordings. Saga implements this, and later versions may add methods. */
    interface Sink {
        /**
         * Starts a recording: what one device recorded in one go. It ends at the next call, or with the file.
         *
         * @param sensors those that it has samples of; at least one
         * @param labels the classes that hold throughout it, by label track, such as {@code user} or {@code activity}
         */
        void begin(Set<Sensor> sensors, Map<String, String> labels);

        /**
         * Adds a sample to the current recording. Each sensor's samples come in time order, at any rate. Where samples
         * are left out there is a gap, which no window crosses; so there is where a value is NaN. Memory stays bounded
         * if the sensors take turns.
         *
         * @param sensor one of the recording's sensors, which also gives the unit
         * @param timeS in seconds, on a clock that the sensors share; since 1970 if the date is known
         * @param x the value of the first axis
         * @param y the value of the second axis
         * @param z the value of the third axis
         */
        void sample(Sensor sensor, double timeS, double x, double y, double z);

        /**
         * Labels an interval of the current recording. Where intervals overlap, the later call wins.
         *
         * @param track the label track, such as {@code activity}
         * @param startS when the class starts to hold, on the samples' clock
         * @param endS when it ceases to
         * @param label the class
         */
        void label(String track, double startS, double endS, String label);

        /**
         * Tells the user of something that was skipped or assumed.
         *
         * @param message a clause without a full stop, which is shown after the file's path
         */
        void warn(String message);
    }
}
