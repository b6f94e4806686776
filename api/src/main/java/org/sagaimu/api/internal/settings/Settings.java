package org.sagaimu.api.internal.settings;

import java.util.List;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.SplitBy;
import org.sagaimu.data.internal.SplitPlan;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.video.Pairs;
import org.sagaimu.downstream.internal.hierarchy.Hierarchy;
import org.sagaimu.downstream.internal.hierarchy.LowLevel;
import org.sagaimu.downstream.internal.neural.Head;
import org.sagaimu.masking.internal.Augmentation;
import org.sagaimu.masking.internal.MaskSettings;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.train.LearningRateSchedule;
import org.sagaimu.nn.internal.train.Optimizer;
import org.sagaimu.nn.internal.train.Schedule;
import org.sagaimu.pretrain.internal.Architecture;
import org.sagaimu.pretrain.internal.LossWeights;
import org.sagaimu.pretrain.internal.MaskSampling;

/** Everything that decides a run's result. Its keys, in snake_case, are part of the public contract. */
public record Settings(
        int format,
        String recipe,
        String method,
        String task,
        long seed,
        EngineName engine,
        Part score,
        ClassifierKind classifier,
        Data data,
        Window window,
        Splitting split,
        Labels labels,
        Pretraining pretrain,
        Finetuning finetune,
        Hierarchy hierarchy,
        Resnet resnet,
        Video video) {
    public static final int FORMAT = 1;

    public enum EngineName {
        CPU,
        ND4J
    }

    public enum ClassifierKind {
        NETWORK,
        FOREST,
        MINIROCKET,
        SVM,
        CHARM_FOREST,
        /** The nearest labelled clip, in the space that cross-modal pretraining shares with the windows. */
        PROTOTYPES
    }

    /** The part of the data that a run is scored on. */
    public enum Part {
        TEST,
        VALIDATION
    }

    /** The self-supervised objective. */
    public enum Pretext {
        NONE,
        MASKS,
        TRANSFORMATIONS,
        CONTRAST,
        PATCHES,
        ALIGNMENT
    }

    /** What the files do not say themselves; zero or empty leaves it to them. */
    public record Data(double rateHz, String accUnit, String gyroUnit, List<String> columns, double purity) {
        public ReadOptions options() {
            return new ReadOptions(
                    rateHz == 0 ? null : rateHz,
                    accUnit.isEmpty() ? null : accUnit,
                    gyroUnit.isEmpty() ? null : gyroUnit,
                    columns,
                    purity);
        }
    }

    public record Window(
            double rateHz, int length, List<String> sensors, List<String> placements, double overlap, boolean stretch) {
        public Window {
            require(
                    rateHz > 0 && length >= 8 && length <= 4096,
                    "the rate must be above zero, and the length from 8 to 4096 samples");
        }

        static Window of(Windowing windowing) {
            return new Window(
                    windowing.rateHz(),
                    windowing.length(),
                    windowing.sensors().stream().map(Sensor::id).toList(),
                    windowing.placements(),
                    windowing.overlap(),
                    windowing.stretch());
        }

        public Windowing windowing() {
            return new Windowing(
                    rateHz, length, sensors.stream().map(Sensor::parse).toList(), placements, overlap, stretch);
        }
    }

    public record Splitting(String by, List<Double> ratios, int folds, int fold, List<String> testUsers) {
        private static final String AUTO = "auto";

        public Splitting {
            require(
                    List.of(AUTO, "user", "recording", "time", "window").contains(by),
                    "the split is by user, recording, time or window, not " + by);
        }

        public SplitPlan plan() {
            return new SplitPlan(SplitBy.parse(by), ratios, folds, fold, testUsers);
        }
    }

    /**
     * With {@code shots} above zero, the rate is not used.
     *
     * @param classes those to learn; empty for all
     * @param heldOut whether pretraining is kept from the windows of those classes
     */
    public record Labels(double rate, int shots, List<String> classes, boolean heldOut) {
        public Labels {
            require(rate > 0 && rate <= 1, "the label rate must be above 0 and at most 1 (5% is 0.05)");
            require(shots >= 0, "the number of shots cannot be negative");
            require(shots == 0 || rate == 1, "a label rate and a number of shots exclude each other");
            require(!heldOut || !classes.isEmpty(), "held_out needs the classes to hold out");
        }
    }

    /**
     * With a {@code file}, that backbone is used and nothing is pretrained.
     *
     * @param seed below zero for the run's own
     */
    public record Pretraining(
            String file,
            long seed,
            Architecture backbone,
            Pretext objective,
            MaskSampling levels,
            int epochs,
            int stepsPerEpoch,
            int batchSize,
            double learningRate,
            LearningRateSchedule decay,
            int decayEvery,
            double decayFactor,
            Optimizer.Kind optimiser,
            double weightDecay,
            Augmentation.Options views,
            LossWeights weights,
            MaskSettings masks) {
        public Pretraining {
            Schedule.check(epochs, stepsPerEpoch, batchSize, learningRate, decayEvery, decayFactor, weightDecay);
            require(
                    levels == MaskSampling.DRAWN || weights.masksAlone(),
                    "the contrast and spectrum weights need levels = drawn");
        }

        public Schedule schedule() {
            return new Schedule(
                    epochs,
                    stepsPerEpoch,
                    batchSize,
                    learningRate,
                    decay,
                    decayEvery,
                    decayFactor,
                    optimiser,
                    weightDecay);
        }
    }

    /**
     * How the labels are learned.
     *
     * @param teacher a model file whose predictions are learned where a window has no label
     * @param balance whether each class counts alike, however many labels it has
     * @param backbonePace the backbone's share of the learning rate
     */
    public record Finetuning(
            Head head,
            String teacher,
            boolean balance,
            boolean freeze,
            double backbonePace,
            boolean selfTraining,
            double labelSmoothing,
            int epochs,
            int stepsPerEpoch,
            int batchSize,
            double learningRate,
            LearningRateSchedule decay,
            int decayEvery,
            double decayFactor,
            Optimizer.Kind optimiser,
            double weightDecay,
            Augmentation.Options views) {
        public Finetuning {
            Schedule.check(epochs, stepsPerEpoch, batchSize, learningRate, decayEvery, decayFactor, weightDecay);
            require(
                    backbonePace > 0 && labelSmoothing >= 0 && labelSmoothing < 1,
                    "the backbone's pace must be above zero, and the label smoothing from 0 to below 1");
        }

        public Schedule schedule() {
            return new Schedule(
                    epochs,
                    stepsPerEpoch,
                    batchSize,
                    learningRate,
                    decay,
                    decayEvery,
                    decayFactor,
                    optimiser,
                    weightDecay);
        }
    }

    public record Resnet(int filters) {
        public Resnet {
            require(filters >= 1 && filters <= 512, "the filters are from 1 to 512");
        }
    }

    /**
     * The other side of cross-modal pretraining.
     *
     * @param model a frozen ONNX video model that embeds the clips; empty to train one
     * @param shuffle whether each window gets another's clip, as a control
     */
    public record Video(Source source, String model, Loss loss, boolean shuffle) {
        public enum Source {
            CLIPS,
            EMBEDDINGS
        }

        public enum Loss {
            SIGMOID,
            SOFTMAX
        }

        public Video {
            require(model.isEmpty() || source == Source.CLIPS, "a video model needs the source clips");
        }

        public Pairs.Column column() {
            return source == Source.CLIPS ? Pairs.Column.VIDEO : Pairs.Column.EMBEDDING;
        }
    }

    /** These settings with what was left to the data filled in: the sensors and the kind of split. */
    public Settings resolvedFor(Dataset dataset) {
        String by = split.by.equals(Splitting.AUTO)
                ? SplitBy.defaultFor(dataset, task.isEmpty() ? null : task).id()
                : split.by;
        return resolvedFor(dataset, new Splitting(by, split.ratios, split.folds, split.fold, split.testUsers));
    }

    public Settings resolvedFor(Dataset dataset, Splitting resolved) {
        return new Settings(
                format,
                recipe,
                method,
                task,
                seed,
                engine,
                score,
                classifier,
                data,
                Window.of(dataset.windowing()),
                resolved,
                labels,
                pretrain,
                finetune,
                hierarchy,
                resnet,
                video);
    }

    /** Whether a backbone is to be pretrained, rather than read from a file or done without. */
    public boolean pretrains() {
        return hasBackbone() && pretrain.objective != Pretext.NONE && pretrain.file.isEmpty();
    }

    public boolean hasBackbone() {
        return classifier == ClassifierKind.PROTOTYPES
                || (classifier == ClassifierKind.NETWORK
                        && (!hierarchy.used() || hierarchy.low() == LowLevel.BACKBONE));
    }

    /** Whether pretraining pairs the windows with clips. */
    public boolean aligns() {
        return pretrain.objective == Pretext.ALIGNMENT
                || (pretrain.objective != Pretext.NONE && pretrain.weights.alignment() > 0);
    }

    public long pretrainingSeed() {
        return pretrain.seed < 0 ? seed : pretrain.seed;
    }

    /** The embedding of a window under the chosen backbone. */
    public Node backbone(Node window) {
        return pretrain.backbone.encoder(window, resnet.filters);
    }

    public String toml() {
        return Toml.write(this);
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
