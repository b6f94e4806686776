package org.sagaimu.api.internal.report;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.text.StringEscapeUtils;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.pipeline.internal.text.Resources;

/** An HTML page that needs no other file. All text is escaped here, so none of a user's can become markup. */
public final class Page {
    private static final int MAX_OPEN_WARNINGS = 5;

    private final String title;
    private final StringBuilder body = new StringBuilder();
    private final Set<String> failures = new LinkedHashSet<>();

    private boolean scripted;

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
        Consumer<String> add = text ->
                body.append("<p class=\"warning\">").append(escape(text)).append("</p>\n");
        warnings.stream().limit(MAX_OPEN_WARNINGS).forEach(add);
        return warnings.size() <= MAX_OPEN_WARNINGS
                ? this
                : folded(
                        warnings.size() - MAX_OPEN_WARNINGS + " more warnings",
                        false,
                        inside -> warnings.stream().skip(MAX_OPEN_WARNINGS).forEach(add));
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
            try {
                String image = Base64.getEncoder().encodeToString(figure.svg().getBytes(StandardCharsets.UTF_8));
                body.append("<img alt=\"")
                        .append(escape(figure.title()))
                        .append("\" src=\"data:image/svg+xml;base64,")
                        .append(image)
                        .append("\">\n");
            } catch (Figure.DrawingException e) {
                failed(figure.title(), e);
            }
        }
        body.append("</div>\n");
        return this;
    }

    /** Each name after a square of its colour in the {@link Palette}. */
    Page legend(List<String> names) {
        body.append("<p class=\"legend\">");
        for (int i = 0; i < names.size(); i++) {
            body.append("<span><i style=\"background:")
                    .append(Palette.css(i, names))
                    .append("\"></i><bdi>")
                    .append(escape(names.get(i)))
                    .append("</bdi></span> ");
        }
        body.append("</p>\n");
        return this;
    }

    Page rows(TimelineRows rows) {
        body.append(rows.html());
        scripted = true;
        return this;
    }

    /** The sentences that a report opens with: how good, how sure, and what to do next. */
    public Page answer(List<String> sentences) {
        body.append("<div class=\"answer\">\n");
        sentences.forEach(this::paragraph);
        body.append("</div>\n");
        return this;
    }

    /** A part that shows only its title until it is opened. */
    public Page folded(String title, boolean open, Consumer<Page> content) {
        body.append(open ? "<details open>" : "<details>");
        content.accept(element("summary", title));
        body.append("</details>\n");
        return this;
    }

    /** Adds figures that take some computing. If that fails, the page gets a warning about {@code what} instead. */
    public Page figures(String what, Supplier<List<Figure>> figures) {
        try {
            return figures(figures.get());
        } catch (RuntimeException e) {
            return failed(what, e);
        }
    }

    private Page failed(String what, RuntimeException failure) {
        failures.add("A figure could not be drawn: " + failure.getMessage() + ".");
        return warnings(List.of(what + " could not be drawn: " + failure.getMessage() + "."));
    }

    /** Writes the page, and warns of the figures that are missing from it. */
    public void write(Path file, Progress progress) {
        AtomicFiles.write(file, html());
        failures.forEach(progress::warn);
    }

    public String html() {
        return "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
                + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                + "<title>" + escape(title) + "</title>\n<style>\n" + Resources.text("report.css") + "</style>\n" + body
                + (scripted ? "<script>\n" + Resources.text("timeline.js") + "</script>\n" : "") + "</html>\n";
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

    static String escape(String text) {
        return StringEscapeUtils.escapeHtml4(text);
    }
}
