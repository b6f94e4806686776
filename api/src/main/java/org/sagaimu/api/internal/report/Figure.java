package org.sagaimu.api.internal.report;

import java.awt.AWTError;
import java.awt.BasicStroke;
import java.awt.Color;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.knowm.xchart.VectorGraphicsEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** A chart of lines and points, drawn as SVG. */
public record Figure(String title, String xLabel, String yLabel, List<Series> series) {
    /** A figure could not be drawn. The message says why. */
    public static final class DrawingException extends RuntimeException {
        private static final long serialVersionUID = 1L;

        DrawingException(String reason, Throwable cause) {
            super(reason, cause);
        }
    }

    public enum Style {
        LINE,
        POINTS,
        LINE_AND_POINTS
    }

    /** A line breaks where {@code y} is NaN. */
    public record Series(String name, Style style, double[] x, double[] y) {}

    /** Throws {@link DrawingException} for any failure, as on a Java without fonts. That must not cost a run its results. */
    public String svg() {
        try {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            VectorGraphicsEncoder.saveVectorGraphic(chart(), out, VectorGraphicsEncoder.VectorGraphicsFormat.SVG);
            return out.toString(StandardCharsets.UTF_8);
        } catch (IOException | RuntimeException e) {
            throw new DrawingException(String.valueOf(e.getMessage()), e);
        } catch (LinkageError | InternalError | AWTError e) {
            throw new DrawingException(
                    "this Java cannot draw. Install a full JDK, or fontconfig and a font; without a display, add -Djava.awt.headless=true",
                    e);
        }
    }

    /** An axis for a single value shows all of its digits. */
    private static double[] rounded(double[] values) {
        return Arrays.stream(values).filter(Double::isFinite).distinct().count() > 1
                ? values
                : Arrays.stream(values)
                        .map(value -> Double.isFinite(value)
                                ? BigDecimal.valueOf(value)
                                        .round(new MathContext(3))
                                        .doubleValue()
                                : value)
                        .toArray();
    }

    private XYChart chart() {
        XYChart chart = new XYChart(520, 300 + (series.size() > 4 ? 40 : 0));
        chart.setTitle(title);
        chart.setXAxisTitle(xLabel);
        chart.setYAxisTitle(yLabel);
        chart.getStyler().setPlotGridLinesColor(new Color(0xEEEEEE)).setMarkerSize(6);
        chart.getStyler().setXAxisTickMarkSpacingHint(110).setLocale(Locale.ROOT);
        chart.getStyler()
                .setChartBackgroundColor(Color.WHITE)
                .setPlotBorderVisible(false)
                .setLegendBorderColor(Color.WHITE)
                .setLegendVisible(series.size() > 1);
        if (series.size() <= 4) {
            chart.getStyler()
                    .setLegendPosition(Styler.LegendPosition.OutsideS)
                    .setLegendLayout(Styler.LegendLayout.Horizontal);
        }
        for (int i = 0; i < series.size(); i++) {
            Series one = series.get(i);
            if (one.x.length == 0) {
                continue;
            }
            Color colour = new Color(Palette.rgb(i));
            XYSeries drawn = chart.addSeries(one.name, one.x, rounded(one.y));
            drawn.setXYSeriesRenderStyle(
                    one.style == Style.POINTS
                            ? XYSeries.XYSeriesRenderStyle.Scatter
                            : XYSeries.XYSeriesRenderStyle.Line);
            drawn.setMarker(one.style == Style.LINE ? SeriesMarkers.NONE : SeriesMarkers.CIRCLE)
                    .setMarkerColor(colour)
                    .setLineColor(colour)
                    .setLineStyle(new BasicStroke(1.4f));
        }
        return chart;
    }
}
