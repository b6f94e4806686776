package org.sagaimu.data.internal.simulate;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import org.sagaimu.data.internal.AtomicFiles;
import org.sagaimu.data.internal.Randoms;

/** Writes a plain dataset of simulated users who do six activities with devices at three placements. */
public final class GaitSimulator {
    private static final int RATE_HZ = 50;

    /** How long a change of cadence or effort lasts. */
    private static final double DRIFT_S = 4;

    private GaitSimulator() {}

    /** Ten users and 30 s a recording: 900 windows of 6 s. */
    public static void write(Path folder, long seed) {
        write(folder, seed, 10, 30);
    }

    public static void write(Path folder, long seed, int users, double secondsPerRecording) {
        StringBuilder manifest = new StringBuilder("file,activity,user,placement,rate_hz,acc_unit,gyro_unit\n");
        for (int number = 1; number <= users; number++) {
            String user = "u" + number;
            Walker walker = Walker.draw(Randoms.of(seed, user));
            for (Activity activity : Activity.values()) {
                String session = user + "/" + id(activity);
                for (Placement placement : Placement.values()) {
                    String file = session + "_" + id(placement) + ".csv";
                    Device device = new Device(
                            walker,
                            activity,
                            placement,
                            Randoms.of(seed, user + id(placement)),
                            Randoms.of(seed, file));
                    // The placements share the session's stream, so they record the same steps.
                    String table = table(
                            device, activity.cadenceHz * walker.pace(), secondsPerRecording, Randoms.of(seed, session));
                    AtomicFiles.write(folder.resolve(file), table);
                    manifest.append(String.join(",", file, id(activity), user, id(placement), RATE_HZ + ",g,rad/s\n"));
                }
            }
        }
        AtomicFiles.write(folder.resolve("manifest.csv"), manifest.toString());
    }

    private static String table(Device device, double cadenceHz, double seconds, Random session) {
        StringBuilder table = new StringBuilder("acc_x,acc_y,acc_z,gyro_x,gyro_y,gyro_z\n");
        double phase = 2 * Math.PI * session.nextDouble();
        double haste = session.nextGaussian();
        double effort = session.nextGaussian();
        for (long row = Math.round(seconds * RATE_HZ); row > 0; row--) {
            haste = drift(haste, session);
            effort = drift(effort, session);
            double speed = Math.PI * cadenceHz * Math.exp(0.05 * haste);
            phase += speed / RATE_HZ;
            for (double value : device.sample(phase, speed, Math.exp(0.15 * effort))) {
                table.append(BigDecimal.valueOf(Math.round(value * 1e4), 4).toPlainString())
                        .append(',');
            }
            table.setCharAt(table.length() - 1, '\n');
        }
        return table.toString();
    }

    /** One step of an Ornstein-Uhlenbeck process with unit variance. */
    private static double drift(double value, Random random) {
        double memory = Math.exp(-1 / (DRIFT_S * RATE_HZ));
        return memory * value + Math.sqrt(1 - memory * memory) * random.nextGaussian();
    }

    private static String id(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
