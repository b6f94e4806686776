package org.sagaimu.api.internal.report;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import org.apache.commons.text.StringEscapeUtils;
import org.sagaimu.api.internal.Resources;

/** An HTML page that needs no other file. All text is escaped here, so none of a user's can become markup. */
public final class Page {
    private final String title;
    private final StringBuilder body = new StringBuilder();

    public Page(String title) {
        this.title = title;
        element("h1", title);
    }

    public Page heading(String text) {
        return element("h2", text);
    }

    public Page paragraph(String text) {
        return element("p", text);
    }

    public Page code(String text) {
        return element("pre", text);
    }

    public Page warnings(List<String> warnings) {
        warnings.forEach(text ->
                body.append("<p class=\"warning\">").append(escape(text)).append("</p>\n"));
        return this;
    }

    public Page table(TextTable table) {
        return table(table, (row, column) -> 0);
    }

    /** How strongly to tint a cell, from 0 to 1. */
    interface Shading {
        double of(int row, int column);
    }

    Page table(TextTable table, Shading shading) {
        body.append("<div class=\"wide\"><table>\n<tr>");
        table.header().forEach(cell -> body.append("<th>").append(escape(cell)).append("</th>"));
        for (int row = 0; row < table.rows().size(); row++) {
            body.append("</tr>\n<tr>");
            List<String> cells = table.rows().get(row);
            for (int column = 0; column < cells.size(); column++) {
                double shade = shading.of(row, column);
                body.append(
                        shade == 0
                                ? "<td>"
                                : TextTable.format(
                                        "<td style=\"background:rgba(0,114,178,%.2f)\">", 0.08 + 0.5 * shade));
                body.append(escape(cells.get(column))).append("</td>");
            }
        }
        body.append("</tr>\n</table></div>\n");
        return this;
    }

    /** Side by side where there is room. As images, because an image's content cannot touch the page. */
    public Page figures(List<Figure> figures) {
        body.append("<div class=\"figures\">\n");
        for (Figure figure : figures) {
            figure.svg()
                    .ifPresentOrElse(
                            svg -> body.append("<img alt=\"")
                                    .append(escape(figure.title()))
                                    .append("\" src=\"data:image/svg+xml;base64,")
                                    .append(Base64.getEncoder().encodeToString(svg.getBytes(StandardCharsets.UTF_8)))
                                    .append("\">\n"),
                            () -> warnings(List.of(figure.title() + ": " + Figure.NO_FONTS)));
        }
        body.append("</div>\n");
        return this;
    }

    public String html() {
        return "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
                + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                + "<title>" + escape(title) + "</title>\n<style>\n" + Resources.text("report.css") + "</style>\n" + body
                + "</html>\n";
    }

    private Page element(String tag, String text) {
        body.append('<')
                .append(tag)
                .append('>')
                .append(escape(text))
                .append("</")
                .append(tag)
                .append(">\n");
        return this;
    }

    private static String escape(String text) {
        return StringEscapeUtils.escapeHtml4(text);
    }
}
