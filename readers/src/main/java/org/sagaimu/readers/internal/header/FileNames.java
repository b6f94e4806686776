package org.sagaimu.readers.internal.header;

import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sagaimu.data.internal.Sensor;

/** What a file's path says about the sensor in it. */
public final class FileNames {
    private static final Pattern SENSOR = Pattern.compile(
            "\\b(?:(?:total|linear|raw|user|uncalibrated|earth|high ?g) ?)?(?:acc(?:el(?:erometer|eration)?|l)?|gyr(?:o|oscope)?|mag(?:n|netometer|netic ?field)?|gravity|compass|rotation ?rate|angular ?velocity)"
                    + "(?: ?(?:uncalibrated|raw|without gravity))?\\b");

    private static final Pattern IMU = Pattern.compile("\\b(inertial|imu)\\b(?!.*\\b(inertial|imu)\\b)");

    private FileNames() {}

    /** The last words in a path that name a sensor; empty if none does. */
    public static String sensorWords(String path) {
        return SENSOR.matcher(words(path)).results().map(MatchResult::group).reduce("", (earlier, later) -> later);
    }

    /** The sensor that a path names. */
    public static Optional<Sensor> sensor(String path) {
        return Quantity.named(sensorWords(path)).map(Quantity::sensor);
    }

    /** What the files of one recording share: the path without its sensor and its rate. */
    public static String recordingKey(String path) {
        return SENSOR.matcher(words(path)).replaceAll("").replaceAll(" +", " ").strip();
    }

    /** For a file that is named as an IMU's, the key that the files of the same recording's other sensors have. */
    public static Optional<String> imuKey(String path) {
        Matcher imu = IMU.matcher(words(path));
        return imu.find() ? Optional.of(recordingKey(imu.replaceFirst(""))) : Optional.empty();
    }

    private static String words(String path) {
        return Name.words(Name.plain(path).replaceAll("\\d[\\d.]{0,9} ?hz|\\.[a-z]+$", ""));
    }
}
