package org.sagaimu.benchmarks;

import java.io.EOFException;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import org.sagaimu.benchmarks.Contestant.Setting;

/** The process of one entrant. It serves a {@link Lane}'s requests on standard input and output until they end. */
final class Runner {
    private static final Duration TRIAL = Duration.ofMillis(100);
    private static final int CHECKED_STEPS = 3;

    /** Answered with {@link Ready}. Each {@link Duration} that follows is answered with a {@link Lap} that long. */
    record Prepare(Workload workload, int trials, Duration warmUp) implements Serializable {}

    /**
     * A workload is warmed up.
     *
     * @param setting the one that will be timed
     * @param answers what each setting with the stated batch size made of the common weights and windows
     */
    record Ready(String setting, List<float[]> answers) implements Serializable {}

    private Runner() {}

    /** Takes an {@link Entrant}'s name and the number of threads. */
    public static void main(String[] arguments) throws IOException, ClassNotFoundException {
        try {
            serve(Entrant.valueOf(arguments[0]), Integer.parseInt(arguments[1]));
        } catch (EOFException noMoreRequests) {
            // The contestant's threads would keep the process alive.
            System.exit(0);
        }
    }

    private static void serve(Entrant entrant, int threads) throws IOException, ClassNotFoundException {
        ObjectOutputStream replies = new ObjectOutputStream(System.out);
        replies.flush();
        System.setOut(System.err);
        ObjectInputStream requests = new ObjectInputStream(System.in);
        Contestant contestant = entrant.contestant(threads);
        Object request = requests.readObject();
        while (request instanceof Prepare prepare) {
            Workload workload = prepare.workload();
            List<Setting> settings = contestant.settings(workload);
            List<float[]> answers = settings.stream()
                    .filter(setting -> setting.task().windows() == workload.windows())
                    .map(setting -> answer(setting.task(), workload))
                    .toList();
            Setting best = fastest(settings, prepare);
            Lap.time(best.task(), workload, prepare.warmUp());
            request = exchange(replies, new Ready(best.name(), answers), requests);
            while (request instanceof Duration length) {
                request = exchange(replies, Lap.time(best.task(), workload, length), requests);
            }
            settings.forEach(setting -> setting.task().close());
        }
    }

    /** For training, a loss after some steps, which is right only if the gradient and the optimiser are too. */
    private static float[] answer(Task task, Workload workload) {
        for (int step = 1; workload.trains() && step < CHECKED_STEPS; step++) {
            task.run();
        }
        return task.run().clone();
    }

    /** Judges each setting by its best trial, so that neither a cold start nor a disturbance rules it out. */
    private static Setting fastest(List<Setting> settings, Prepare prepare) {
        Setting best = settings.get(0);
        double shortest = Double.POSITIVE_INFINITY;
        for (int trial = 0; settings.size() > 1 && trial < prepare.trials(); trial++) {
            for (Setting setting : settings) {
                double time =
                        Lap.time(setting.task(), prepare.workload(), TRIAL).milliseconds();
                if (time < shortest) {
                    shortest = time;
                    best = setting;
                }
            }
        }
        return best;
    }

    private static Object exchange(ObjectOutputStream replies, Serializable reply, ObjectInputStream requests)
            throws IOException, ClassNotFoundException {
        replies.writeObject(reply);
        replies.flush();
        return requests.readObject();
    }
}
