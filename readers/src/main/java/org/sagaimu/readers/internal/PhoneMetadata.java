package org.sagaimu.readers.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Axes;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;

/** Sensor Logger's {@code Metadata.csv}, which says whether the accelerometer has the signs of iOS or of Android. */
final class PhoneMetadata {
    private static final String NAME = "Metadata.csv";

    private PhoneMetadata() {}

    static boolean is(SourceFile file) {
        return file.name().equals(nameFor(file)) && platform(file).isPresent();
    }

    /** The path of the metadata of a recording's file. */
    static String nameFor(SourceFile file) {
        return Source.nameBeside(file, NAME);
    }

    /** The convention that the file states, as {@code --axes} spells it. The app's standard is Android's. */
    private static Optional<String> platform(SourceFile file) {
        try (Table table = Table.open(file.muted(), "platform")) {
            List<String> names = table.started() ? table.header() : List.of();
            table.requireWidth(names.size());
            table.padShortRows();
            int standard = names.indexOf("standardisation");
            List<String> stated = new ArrayList<>();
            while ((standard >= 0 || names.contains("appversion")) && stated.size() < 2 && table.next()) {
                String platform = Table.name(table.text(names.indexOf("platform")));
                if (platform.matches("ios|android")) {
                    stated.add(standard >= 0 && table.text(standard).matches("(?i)true|1") ? "android" : platform);
                }
            }
            // A dataset's own list of its recordings may have the same name, and has more rows.
            return stated.size() == 1 ? Optional.of(stated.get(0)) : Optional.empty();
        } catch (BadInputException otherTable) {
            return Optional.empty();
        }
    }

    /**
     * The axes of a recording beside this metadata. Those that the user states win, unless they name the other platform.
     *
     * @param inherited the axes that hold for recordings which state none, such as a model's
     */
    static Axes axes(SourceFile metadata, Entry entry, Axes inherited) {
        String platform = platform(metadata).orElse("");
        String stated = entry.settings().axes().toLowerCase(Locale.ROOT);
        boolean ios = platform.equals("ios");
        if (platform.isEmpty()) {
            return entry.axes();
        } else if (stated.contains(ios ? "android" : "ios")) {
            throw new BadInputException(
                    metadata.place(),
                    "by its platform and standardisation, the recording has the signs of " + platform
                            + ", but the stated axes are " + stated,
                    "Leave " + (ios ? "android" : "ios")
                            + " out of --axes and the manifest, and each recording's own signs are used");
        } else if (!stated.isEmpty()) {
            if (ios && !stated.contains("ios")) {
                metadata.warn(
                        "it says ios, but the stated axes alone are applied; begin them with ios to negate the accelerometer");
            }
            return entry.axes();
        }
        if (ios) {
            metadata.warn(
                    "it says ios, so the accelerometer is negated to Android's signs; --axes x,y,z keeps the recorded ones");
        }
        boolean negates = inherited.then(Axes.IOS).of(Sensor.ACC).equals(inherited.of(Sensor.GYRO));
        return negates == ios ? entry.axes() : inherited.then(Axes.IOS);
    }
}
