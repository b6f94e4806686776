package org.sagaimu;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.sagaimu.core.internal.AtomicFiles;

/** Simulated sessions with dates. In each, waves of four shapes take turns for 20 s, so that the class of any time is known. */
final class WaveSessions {
    static final long START_S = 1_709_456_400;
    static final List<String> CLASSES = List.of("slow", "fast", "<b>still</b>", "shake");
    static final String SHORT =
            "--task activity --set window.length=40 --set pretrain.epochs=1 --set pretrain.steps_per_epoch=20";

    private WaveSessions() {}

    static String classAt(double timeS) {
        return CLASSES.get((int) ((timeS - START_S) / 20) % CLASSES.size());
    }

    static Path write(Path folder, int users) {
        StringBuilder manifest = new StringBuilder("file,user\n");
        Random noise = new Random(1);
        for (int user = 0; user < users; user++) {
            StringBuilder table = new StringBuilder("time_s,acc_x (g),acc_y (g),acc_z (g)\n");
            for (int t = 0; t < 3200; t++) {
                int kind = t / 400 % CLASSES.size();
                double wave = Math.sin(new double[] {0.3, 0.9, 0, 2.2}[kind] * t) * (0.5 + 0.05 * user);
                table.append(String.format(
                        Locale.ROOT,
                        "%.2f,%.3f,%.3f,%.3f%n",
                        START_S + t / 20.0,
                        (kind == 3 ? 0 : wave) + 0.03 * noise.nextGaussian(),
                        (kind == 3 ? wave : 0) + 0.03 * noise.nextGaussian(),
                        1 + 0.03 * noise.nextGaussian()));
            }
            AtomicFiles.write(folder.resolve("u" + user + ".csv"), table.toString());
            manifest.append("u" + user + ".csv,u" + user + "\n");
        }
        AtomicFiles.write(folder.resolve("manifest.csv"), manifest.toString());
        return folder;
    }
}
