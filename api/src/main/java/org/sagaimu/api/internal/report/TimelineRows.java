package org.sagaimu.api.internal.report;

import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.sagaimu.pipeline.internal.cohort.Timeline;

/**
 * Rows of bouts on one axis of time, as HTML. Each class of a row is one SVG path of strokes, from which {@code timeline.js}
 * reads the bouts back. Without scripts the rows still show.
 *
 * @param spanS the length of the axis
 */
record TimelineRows(List<String> labels, List<Row> rows, double spanS) {
    /** One day or one recording. It may have no pieces. */
    record Row(String title, List<Timeline.Piece> pieces) {}

    String html() {
        StringBuilder html =
                new StringBuilder(TextTable.format("<div class=\"timeline\" data-span=\"%.2f\">\n", spanS));
        for (Row row : rows) {
            html.append("<div class=\"row\"><bdi>")
                    .append(Page.escape(row.title))
                    .append("</bdi>")
                    .append(row.pieces.isEmpty() ? " (no data)" : "")
                    .append(TextTable.format(
                            "<svg viewBox=\"0 0 %.2f 1\" preserveAspectRatio=\"none\"><rect width=\"%<.2f\" height=\"1\"/>",
                            spanS));
            row.pieces.stream()
                    .collect(Collectors.groupingBy(
                            piece -> labels.indexOf(piece.bout().label()),
                            TreeMap::new,
                            Collectors.mapping(
                                    piece -> "M" + seconds(piece.fromS()) + " .5h" + seconds(piece.durationS()),
                                    Collectors.joining())))
                    .forEach((label, strokes) -> html.append("<path data-label=\"")
                            .append(Page.escape(labels.get(label)))
                            .append("\" stroke=\"")
                            .append(Palette.css(label, labels))
                            .append("\" d=\"")
                            .append(strokes)
                            .append("\"/>"));
            html.append("</svg></div>\n");
        }
        return html.append("</div>\n").toString();
    }

    private static double seconds(double exact) {
        return Math.rint(100 * exact) / 100;
    }
}
