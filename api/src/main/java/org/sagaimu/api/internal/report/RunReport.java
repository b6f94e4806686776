package org.sagaimu.api.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.internal.Split;
import org.sagaimu.data.internal.SplitBy;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.pipeline.internal.Provenances;
import org.sagaimu.pipeline.internal.Setup;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.text.Resources;
import org.sagaimu.pretrain.internal.PretrainedBackbone;
import org.sagaimu.spi.Mask;

/** The sections that the reports of pretraining, training and searching share. */
public final class RunReport {
    private RunReport() {}

    public static String describeData(Setup setup) {
        Split split = setup.split();
        if (setup.splitsBy(SplitBy.NONE)) {
            return setup.data().size() + " windows from "
                    + setup.data().summary().recordings() + " recordings, all of them for training.";
        }
        return TextTable.format(
                "%d windows from %d recordings, split by %s into %d for training, %d for validation and %d for testing.",
                setup.data().size(),
                setup.data().summary().recordings(),
                setup.settings().split().by(),
                split.train().length,
                split.validation().length,
                split.test().length);
    }

    /** Loss curves, masks and settings. */
    public static void addTraining(
            Page page, Setup setup, @Nullable PretrainedBackbone backbone, List<Double> finetuning, Engine engine) {
        List<Figure> curves = new ArrayList<>();
        if (backbone != null && !backbone.losses().isEmpty()) {
            curves.add(curve("Pretraining", backbone.losses()));
        }
        if (backbone != null) {
            curves.addAll(new CurveReport(backbone.curves()).figures());
        }
        if (!finetuning.isEmpty()) {
            curves.add(curve("Fine-tuning", finetuning));
        }
        if (!curves.isEmpty()) {
            page.heading("Loss curves").figures(curves);
        }
        Settings settings = Provenances.asRun(setup);
        if (backbone != null && MaskFigures.suit(backbone.network().graph())) {
            page.heading("What pretraining sees")
                    .paragraph(
                            "One training window. Each mask hides part of it, and the backbone restores that part from the rest.")
                    .figures(
                            "The masks",
                            () -> new MaskFigures(
                                            settings.architecture().encoderInputs(setup.unlabelled()),
                                            settings.pretrain().masks())
                                    .draw(settings.registry().all(Mask.class), backbone.network(), engine));
        }
        page.folded(
                "Settings",
                false,
                inside -> inside.paragraph(
                                "Saga " + Resources.version() + " on Java " + Runtime.version() + ". Data fingerprint "
                                        + setup.data().fingerprint().substring(0, 16) + ".")
                        .code(settings.toml()));
    }

    private static Figure curve(String title, List<Double> losses) {
        double[] epochs =
                IntStream.rangeClosed(1, losses.size()).asDoubleStream().toArray();
        double[] values = losses.stream().mapToDouble(Double::doubleValue).toArray();
        Figure.Style style = losses.size() < 20 ? Figure.Style.LINE_AND_POINTS : Figure.Style.LINE;
        return new Figure(title, "epoch", "training loss", List.of(new Figure.Series("loss", style, epochs, values)));
    }
}
