package org.sagaimu.readers.internal.simulate;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.Randoms;

/** Writes plain datasets of simulated users who do six activities, in continuous sessions or cut by activity. */
public final class GaitSimulator {
    private static final int RATE_HZ = 50;
    private static final String CHANNELS = "acc_x,acc_y,acc_z,gyro_x,gyro_y,gyro_z";

    /** 2024-03-03 09:00 UTC. */
    private static final long FIRST_SESSION_S = 1_709_456_400;

    /** How long a change of cadence or effort lasts. */
    private static final double DRIFT_S = 4;

    private record Bout(Activity activity, int startS, int endS) {}

    private GaitSimulator() {}

    /** Ten users, three placements and a recording of 30 s for each activity: 900 windows of 6 s. */
    public static void write(Path folder, long seed) {
        write(folder, seed, 10, 30);
    }

    public static void write(Path folder, long seed, int users, double secondsPerRecording) {
        StringBuilder manifest = new StringBuilder("file,activity,user,placement,rate_hz,acc_unit,gyro_unit\n");
        for (int number = 1; number <= users; number++) {
            String user = "u" + number;
            Walker walker = Walker.draw(Randoms.of(seed, user));
            for (Activity activity : Activity.NAMED) {
                String session = user + "/" + activity.name();
                for (Placement placement : Placement.values()) {
                    String file = session + "_" + id(placement) + ".csv";
                    Device device = new Device(
                            walker, placement, Randoms.of(seed, user + id(placement)), Randoms.of(seed, file));
                    // The placements share the session's stream, so they record the same steps.
                    String table = CHANNELS + "\n"
                            + rows(device, activity, walker, secondsPerRecording, Randoms.of(seed, session));
                    AtomicFiles.write(folder.resolve(file), table);
                    manifest.append(
                            String.join(",", file, activity.name(), user, id(placement), RATE_HZ + ",g,rad/s\n"));
                }
            }
        }
        AtomicFiles.write(folder.resolve("manifest.csv"), manifest.toString());
    }

    /** Ten users each wear three devices for a continuous session of five minutes. Every row has its activity. */
    public static void writeLabelledSessions(Path folder, long seed) {
        StringBuilder manifest = new StringBuilder("file,user,placement,acc_unit,gyro_unit\n");
        for (int number = 1; number <= 10; number++) {
            String user = "u" + number;
            List<Bout> bouts = bouts(300, Randoms.of(seed, user + "/labelled"));
            for (Placement placement : Placement.values()) {
                String file = user + "/" + id(placement) + ".csv";
                AtomicFiles.write(folder.resolve(file), session(seed, user, placement, bouts, 0, true));
                manifest.append(String.join(",", file, user, id(placement), "g,rad/s\n"));
            }
        }
        AtomicFiles.write(folder.resolve("manifest.csv"), manifest.toString());
    }

    /**
     * Four users each wear one device for a continuous session of ten minutes, with dates and no labels. What they did is
     * in the label table {@code truthFile}.
     */
    public static void writeUnlabelledSessions(Path folder, Path truthFile, long seed) {
        StringBuilder manifest = new StringBuilder("file,user,acc_unit,gyro_unit\n");
        StringBuilder truth = new StringBuilder("recording,start,end,activity\n");
        for (int number = 1; number <= 4; number++) {
            String user = "u" + number;
            String file = user + ".csv";
            long startS = FIRST_SESSION_S + number * 86_400L;
            List<Bout> bouts = bouts(600, Randoms.of(seed, user + "/unlabelled"));
            AtomicFiles.write(folder.resolve(file), session(seed, user, Placement.POCKET, bouts, startS, false));
            manifest.append(String.join(",", file, user, "g,rad/s\n"));
            for (Bout bout : bouts) {
                truth.append(file + "," + (startS + bout.startS) + "," + (startS + bout.endS) + ","
                        + bout.activity.name() + "\n");
            }
        }
        AtomicFiles.write(truthFile, truth.toString());
        AtomicFiles.write(folder.resolve("manifest.csv"), manifest.toString());
    }

    /** The named activities in random order, a third of their bouts short, with a few background motions before each. */
    private static List<Bout> bouts(int seconds, Random random) {
        List<Bout> bouts = new ArrayList<>();
        List<Activity> order = new ArrayList<>(Activity.NAMED);
        int timeS = 0;
        while (timeS < seconds) {
            Collections.shuffle(order, random);
            for (Activity activity : order) {
                for (int others = random.nextInt(2, 5); others >= 0 && timeS < seconds; others--) {
                    int lengthS = others > 0 || random.nextInt(3) == 0 ? random.nextInt(3, 11) : random.nextInt(12, 22);
                    int endS = Math.min(seconds, timeS + lengthS);
                    bouts.add(new Bout(others > 0 ? Activity.other(random) : activity, timeS, endS));
                    timeS = endS;
                }
            }
        }
        return bouts;
    }

    private static String session(
            long seed, String user, Placement placement, List<Bout> bouts, long startS, boolean labelled) {
        Walker walker = Walker.draw(Randoms.of(seed, user));
        String session = user + "/" + startS;
        Device device = new Device(
                walker, placement, Randoms.of(seed, user + id(placement)), Randoms.of(seed, session + id(placement)));
        Random steps = Randoms.of(seed, session);
        StringBuilder table = new StringBuilder("time_s," + CHANNELS + (labelled ? ",activity\n" : "\n"));
        long row = RATE_HZ * startS;
        for (Bout bout : bouts) {
            for (String line : rows(device, bout.activity, walker, bout.endS - bout.startS, steps)
                    .lines()
                    .toList()) {
                table.append(BigDecimal.valueOf(100 * row++ / RATE_HZ, 2))
                        .append(',')
                        .append(line)
                        .append(labelled ? "," + bout.activity.name() + "\n" : "\n");
            }
        }
        return table.toString();
    }

    private static String rows(Device device, Activity activity, Walker walker, double seconds, Random session) {
        StringBuilder table = new StringBuilder();
        double cadenceHz = activity.cadenceHz() * walker.pace();
        double phase = 2 * Math.PI * session.nextDouble();
        double haste = session.nextGaussian();
        double effort = session.nextGaussian();
        for (long row = Math.round(seconds * RATE_HZ); row > 0; row--) {
            haste = drift(haste, session);
            effort = drift(effort, session);
            double speed = Math.PI * cadenceHz * Math.exp(0.05 * haste);
            phase += speed / RATE_HZ;
            for (double value : device.sample(activity, phase, speed, Math.exp(0.15 * effort))) {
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

    private static String id(Placement placement) {
        return placement.name().toLowerCase(Locale.ROOT);
    }
}
