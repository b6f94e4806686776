package org.sagaimu.deploy.internal;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.internal.Axes;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.downstream.internal.model.Encoder;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.downstream.internal.neural.NeuralClassifier;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.inference.Inference;
import org.sagaimu.pretrain.internal.PretrainedBackbone;

/**
 * A network that is ready to export, with its windowing and classes.
 *
 * @param network with one output: the logits or, of a bare encoder, the embedding as one vector
 * @param classes empty for a bare encoder
 * @param decoder null if each window is a row of the timeline as it stands
 */
public record Exportable(
        Windowing windowing,
        Network network,
        List<String> classes,
        @Nullable BoutDecoder decoder) {
    /** How far an export's probabilities may lie from the engine's. An embedding's is a share of its largest value. */
    public static final float TOLERANCE = 1e-4f;

    /** Reads a backbone or a model. With {@code encoderAlone}, only the encoder of a model is kept (of a hierarchy, its low level). */
    public static Exportable read(Path file, boolean encoderAlone) {
        if (encoderAlone || PretrainedBackbone.isIn(file)) {
            Encoder encoder = Encoder.read(file).lowLevel();
            return new Exportable(encoder.windowing(), encoder.pooled(), List.of(), null);
        }
        return of(Model.read(file), file.toString());
    }

    /** A whole model. One that is no network is refused at {@code place}. */
    public static Exportable of(Model model, String place) {
        return new Exportable(
                model.windowing(), model.network(place).upTo(Outputs.LOGITS), model.classes(), model.decoder());
    }

    public Exportable {
        network = Network.of(network.graph().forInference(), network.tensors());
    }

    public boolean classifies() {
        return !classes.isEmpty();
    }

    /** Empty for a model without a decoder. */
    public Optional<Decoding> decoding() {
        return Optional.ofNullable(decoder).map(present -> new Decoding(present, windowing.strideS()));
    }

    public String outputName() {
        return classifies() ? "probabilities" : "embedding";
    }

    /** The engine's predictions, {@code [window][class or feature]}. */
    public float[][] predictions(List<float[]> windows, Engine engine) {
        return classifies()
                ? new NeuralClassifier(network).probabilities(windows, windowing.length(), engine)
                : Inference.outputs(network, Outputs.EMBEDDING, windows, engine);
    }

    /** Those of a window. Training converted its data to Android's, if their axes were stated. */
    public Axes axes() {
        return windowing.axes().stated() ? Axes.ANDROID : Axes.UNSTATED;
    }

    /** The unit of each channel. */
    public List<String> units() {
        List<String> own = windowing.sensors().stream()
                .flatMap(sensor -> Collections.nCopies(
                        Sensor.AXES,
                        switch (sensor) {
                            case ACC -> "g";
                            case GYRO -> "rad/s";
                            case MAG -> "unit vector";
                        })
                        .stream())
                .toList();
        return Collections.nCopies(Math.max(1, windowing.placements().size()), own).stream()
                .flatMap(List::stream)
                .toList();
    }

    /** Simulated windows to check an export on, where no recordings are given: gravity, two waves and noise. */
    public List<float[]> simulatedWindows(int count) {
        Random random = new Random(0);
        int length = windowing.length();
        return Stream.generate(() -> {
                    float[] window = new float[windowing.channels().size() * length];
                    double strength = random.nextDouble();
                    double step = 2 * Math.PI * (0.5 + 2 * random.nextDouble()) / windowing.rateHz();
                    for (int first = 0; first < window.length; first += length) {
                        double level = units().get(first / length).equals("rad/s") ? 0 : 0.6 * random.nextGaussian();
                        double phase = 2 * Math.PI * random.nextDouble();
                        for (int t = 0; t < length; t++) {
                            window[first + t] = (float) (level
                                    + strength
                                            * (0.5 * Math.sin(step * t + phase)
                                                    + 0.2 * Math.sin(2 * step * t)
                                                    + 0.1 * random.nextGaussian()));
                        }
                    }
                    return window;
                })
                .limit(count)
                .toList();
    }
}
