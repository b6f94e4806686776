package org.sagaimu.cli.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sagaimu.Prediction;
import org.sagaimu.Predictor;
import org.sagaimu.Recordings;
import org.sagaimu.Saga;
import org.sagaimu.api.internal.jobs.OutputFolder;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.pipeline.internal.text.Json;

/** Trains and predicts on the arrays of the Python package's estimator. Each row is a recording that holds one window. */
final class WindowRequests {
    private static final String TASK = "class";
    private static final int KEPT_MODELS = 8;
    private static final double USUAL_RATE_HZ = 20;
    /** A short window keeps more of its samples, up to this many. */
    private static final int ENOUGH_SAMPLES = 32;

    private static final long WARM_UP_NANOSECONDS = 4_000_000_000L;
    private static final long WARM_NANOSECONDS = 1_500_000;
    private static final int WARM_CALLS = 20;

    /**
     * The samples follow as little-endian floats, {@code [window][time][channel]}.
     *
     * @param action fit, probabilities or embed
     * @param path the run's folder for fit, and otherwise the model's file, which never changes
     * @param labels each window's class, or an empty text; only for fit
     * @param users each window's group; empty if there are none
     */
    record Request(
            String action,
            String path,
            double rateHz,
            List<String> sensors,
            int samples,
            List<String> labels,
            List<String> users,
            Map<String, String> settings,
            int threads) {}

    /** Resolving the settings takes longer than predicting a window. */
    private final Map<Integer, Saga> byThreads = new HashMap<>();

    private final Map<String, Predictor> predictors = new LinkedHashMap<>();
    private boolean warm;

    /** For fit, the model's classes as JSON. Otherwise a row of little-endian floats for each window. */
    byte[] answer(Request request, byte[] payload) {
        Saga saga = byThreads.computeIfAbsent(
                request.threads, threads -> threads > 0 ? Saga.defaults().threads(threads) : Saga.defaults());
        Recordings data = recordings(request, payload);
        Path path = Path.of(request.path);
        return switch (request.action) {
            case "fit" -> {
                withWindow(saga, request).train(data, TASK, path);
                yield Json.pretty(Model.read(path.resolve(OutputFolder.MODEL)).classes())
                        .getBytes(StandardCharsets.UTF_8);
            }
            case "embed" -> bytes(List.of(saga.embed(path, data)));
            default ->
                bytes(predictor(saga, request, payload).predict(data).stream()
                        .map(Prediction::probabilities)
                        .toList());
        };
    }

    /** The model's window is the whole row, at the usual rate unless that is too high or leaves too few samples. */
    private static Saga withWindow(Saga saga, Request request) {
        double spanS = (request.samples - 1) / request.rateHz;
        double rateHz = request.settings.containsKey("window.rate_hz")
                ? Double.parseDouble(request.settings.get("window.rate_hz"))
                : Math.min(request.rateHz, Math.max(USUAL_RATE_HZ, Math.ceil(ENOUGH_SAMPLES / spanS)));
        if (request.settings.containsKey("window.length") || request.settings.containsKey("window.overlap")) {
            throw new BadInputException(
                    "settings",
                    "the window is the whole row of the array",
                    "Leave out window.length and window.overlap, and cut the array instead");
        }
        Saga chosen = saga.set("split.by", "none")
                .set("window.rate_hz", rateHz)
                .set("window.length", (int) (spanS * rateHz + 1e-6) + 1)
                .set("window.overlap", 0);
        for (Map.Entry<String, String> setting : request.settings.entrySet()) {
            chosen = chosen.set(setting.getKey(), setting.getValue());
        }
        return chosen;
    }

    private Predictor predictor(Saga saga, Request request, byte[] payload) {
        String key = request.threads + " " + request.path;
        Predictor predictor = predictors.get(key);
        if (predictor == null) {
            predictor = saga.load(Path.of(request.path));
            if (predictors.size() == KEPT_MODELS) {
                predictors.remove(predictors.keySet().iterator().next());
            }
            predictors.put(key, predictor);
        }
        if (!warm && payload.length == windowBytes(request)) {
            warm = true;
            warmUp(saga.quiet().load(Path.of(request.path)), recordings(request, payload));
        }
        return predictor;
    }

    /** Whoever asks for a single window will ask again, and until the JIT has compiled the kernels, one takes a hundred times as long. */
    private static void warmUp(Predictor predictor, Recordings window) {
        long end = System.nanoTime() + WARM_UP_NANOSECONDS;
        for (int fast = 0; fast < WARM_CALLS && System.nanoTime() < end; ) {
            long start = System.nanoTime();
            predictor.predict(window);
            fast = System.nanoTime() - start < WARM_NANOSECONDS ? fast + 1 : fast;
        }
    }

    private static int windowBytes(Request request) {
        return Float.BYTES * request.samples * Sensor.AXES * request.sensors.size();
    }

    private static Recordings recordings(Request request, byte[] payload) {
        Recordings data = new Recordings(request.rateHz, request.sensors.toArray(String[]::new));
        FloatBuffer values =
                ByteBuffer.wrap(payload).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
        for (int window = 0; values.hasRemaining(); window++) {
            float[][] samples = new float[request.samples][Sensor.AXES * request.sensors.size()];
            Arrays.stream(samples).forEach(values::get);
            Map<String, String> labels = new HashMap<>();
            if (!request.labels.isEmpty()) {
                labels.put(TASK, request.labels.get(window));
            }
            if (!request.users.isEmpty()) {
                labels.put(LabelTrack.USER, request.users.get(window));
            }
            data.add("row " + window, samples, labels);
        }
        return data;
    }

    private static byte[] bytes(List<float[]> rows) {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * rows.size() * rows.get(0).length)
                .order(ByteOrder.LITTLE_ENDIAN);
        FloatBuffer values = bytes.asFloatBuffer();
        rows.forEach(values::put);
        return bytes.array();
    }
}
