package org.sagaimu.readers.internal.simulate;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.Randoms;

/** Writes a plain dataset of simulated users who do six activities with devices at three placements. */
public final class GaitSimulator {
    private static final int RATE_HZ = 50;
    private static final String HEADER = "acc_x,acc_y,acc_z,gyro_x,gyro_y,gyro_z\n";

    /** 2024-03-03 09:00 UTC. */
    private static final long FIRST_SESSION_S = 1_709_456_400;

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
                    String table = HEADER
                            + rows(
                                    device,
                                    activity.cadenceHz * walker.pace(),
                                    secondsPerRecording,
                                    Randoms.of(seed, session));
                    AtomicFiles.write(folder.resolve(file), table);
                    manifest.append(String.join(",", file, id(activity), user, id(placement), RATE_HZ + ",g,rad/s\n"));
                }
            }
        }
        AtomicFiles.write(folder.resolve("manifest.csv"), manifest.toString());
    }

    /** Four users each wear one device for a session of ten minutes, with dates and no labels. The activity changes often. */
    public static void writeUnlabelled(Path folder, long seed) {
        StringBuilder manifest = new StringBuilder("file,user,acc_unit,gyro_unit\n");
        for (int number = 1; number <= 4; number++) {
            String user = "u" + number;
            Walker walker = Walker.draw(Randoms.of(seed, user));
            Random session = Randoms.of(seed, user + "/session");
            StringBuilder table = new StringBuilder("time_s,").append(HEADER);
            long first = RATE_HZ * (FIRST_SESSION_S + number * 86_400L);
            for (long row = 0; row < 600 * RATE_HZ; ) {
                Activity activity = Activity.values()[session.nextInt(Activity.values().length)];
                Device device =
                        new Device(walker, activity, Placement.POCKET, Randoms.of(seed, user + "pocket"), session);
                for (String line : rows(device, activity.cadenceHz * walker.pace(), 20 + session.nextInt(30), session)
                        .lines()
                        .toList()) {
                    table.append(BigDecimal.valueOf(100 * (first + row++) / RATE_HZ, 2))
                            .append(',')
                            .append(line)
                            .append('\n');
                }
            }
            AtomicFiles.write(folder.resolve(user + ".csv"), table.toString());
            manifest.append(user).append(".csv,").append(user).append(",g,rad/s\n");
        }
        AtomicFiles.write(folder.resolve("manifest.csv"), manifest.toString());
    }

    private static String rows(Device device, double cadenceHz, double seconds, Random session) {
        StringBuilder table = new StringBuilder();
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
