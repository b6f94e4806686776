package org.sagaimu.cli.internal;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.sagaimu.api.internal.jobs.OutputFolder;
import org.sagaimu.api.internal.labelling.LabellingSession;
import org.sagaimu.api.internal.labelling.Mark;
import org.sagaimu.api.internal.labelling.PageState;
import org.sagaimu.api.internal.labelling.RecordingViews;
import org.sagaimu.core.internal.WholeFiles;
import org.sagaimu.downstream.internal.labelling.TimeRange;
import org.sagaimu.nn.internal.train.Machine;

/** What the labelling page can ask for. */
record LabelRoutes(LabellingSession session, RecordingViews views, BackgroundTraining training, Machine machine)
        implements LabelServer.Routes {
    private static final String CHARTS = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final String PAGE = "/org/sagaimu/label/";

    /** A report has its styles and figures inside it, and gets no access to the page's requests. */
    private static final String RUN_POLICY =
            "sandbox allow-scripts allow-downloads; default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

    private static final Map<String, String> TYPES = Map.of(
            "html", "text/html; charset=utf-8",
            "css", "text/css; charset=utf-8",
            "js", "text/javascript; charset=utf-8",
            "json", "application/json");

    /** The parts are as in {@link LabellingSession#add}. */
    record Addition(List<Mark> marks, List<Mark> replaced, List<Mark> seen, String tab) {
        Addition {
            marks = List.copyOf(marks);
            replaced = List.copyOf(replaced);
            seen = List.copyOf(seen);
            Objects.requireNonNull(tab);
        }
    }

    record Deletion(Mark mark, String tab) {
        Deletion {
            Objects.requireNonNull(mark);
            Objects.requireNonNull(tab);
        }
    }

    record Renaming(String from, String to, String tab) {
        Renaming {
            Stream.of(from, to, tab).forEach(Objects::requireNonNull);
        }
    }

    record Reversal(long id, String tab) {
        Reversal {
            Objects.requireNonNull(tab);
        }
    }

    /** What each tab asks for every second. */
    private record Status(long revision, BackgroundTraining.Status training) {}

    @Override
    public void answer(PageExchange exchange) throws IOException {
        switch (exchange.route()) {
            case "GET catalogue" -> exchange.send(views.catalogue());
            case "GET state" -> exchange.send(machine.call(session::state));
            case "GET status" ->
                exchange.send(new Status(machine.call(session::state).revision(), training.status()));
            case "GET overview" -> exchange.send(machine.call(views::overview));
            case "GET bouts" -> exchange.send(machine.call(() -> views.bouts(time(exchange))));
            case "GET detail" -> exchange.send(views.detail(time(exchange)));
            case "GET clip" -> {
                views.copyClip(
                        (int) exchange.number("recording"), exchange.stream("video/mp4", PageExchange.PAGE_POLICY));
                exchange.refuse(400, "The clip's file is empty.");
            }
            case "POST add", "POST delete", "POST rename", "POST undo", "POST redo" ->
                exchange.send(machine.call(() -> edit(exchange)));
            case "POST train" -> exchange.send(training.start());
            case "GET run/" + OutputFolder.REPORT,
                    "GET run/" + OutputFolder.MODEL,
                    "GET run/" + OutputFolder.METRICS -> {
                String name = exchange.path().substring("run/".length());
                exchange.stream(type(name), RUN_POLICY)
                        .write(WholeFiles.bytes(training.folder().resolve(name)));
            }
            case "GET " -> sendAsset(exchange, PAGE + "index.html");
            case "GET uplot.css" -> sendAsset(exchange, CHARTS + "uPlot.min.css");
            case "GET uplot.js" -> sendAsset(exchange, CHARTS + "uPlot.iife.min.js");
            default -> {
                if (exchange.route().matches("GET [a-z]+\\.(js|css)")) {
                    sendAsset(exchange, PAGE + exchange.path());
                }
                exchange.refuse(404, "There is no such page.");
            }
        }
    }

    private PageState edit(PageExchange exchange) {
        return switch (exchange.path()) {
            case "add" -> {
                Addition addition = exchange.body(Addition.class);
                yield session.add(addition.marks, addition.replaced, addition.seen, addition.tab);
            }
            case "delete" -> {
                Deletion deletion = exchange.body(Deletion.class);
                yield session.delete(deletion.mark, deletion.tab);
            }
            case "rename" -> {
                Renaming renaming = exchange.body(Renaming.class);
                yield session.rename(renaming.from, renaming.to, renaming.tab);
            }
            default -> {
                Reversal reversal = exchange.body(Reversal.class);
                yield session.reverse(reversal.id, exchange.path().equals("redo"), reversal.tab);
            }
        };
    }

    private static TimeRange time(PageExchange exchange) {
        return new TimeRange((int) exchange.number("recording"), exchange.number("start_s"), exchange.number("end_s"));
    }

    private static String type(String name) {
        return TYPES.getOrDefault(name.substring(name.lastIndexOf('.') + 1), "application/octet-stream");
    }

    private static void sendAsset(PageExchange exchange, String resource) throws IOException {
        try (InputStream in = LabelRoutes.class.getResourceAsStream(resource)) {
            if (in != null) {
                in.transferTo(exchange.stream(type(resource), PageExchange.PAGE_POLICY));
            }
        }
    }
}
