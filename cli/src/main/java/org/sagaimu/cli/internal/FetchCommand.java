package org.sagaimu.cli.internal;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.BarProgress;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.core.internal.CacheFolder;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.pipeline.internal.settings.Spelling;
import org.sagaimu.readers.internal.fetch.Fetcher;
import org.sagaimu.readers.internal.fetch.Proxies;
import org.sagaimu.readers.internal.fetch.PublicDataset;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "fetch", description = "Download a public dataset, and print where it is.")
final class FetchCommand implements Runnable {
    @CommandLine.Parameters(paramLabel = "NAME", description = "motionsense, hhar, motion, shoaib or uci.")
    String name;

    @Option(names = "--out", paramLabel = "DIR", description = "The folder to put it in; Saga's cache by default.")
    Path out = CacheFolder.path().resolve("datasets");

    @Option(
            names = "--mirror",
            paramLabel = "URL",
            description = "A server with the same paths, in place of " + PublicDataset.HOST + ".")
    String host = PublicDataset.HOST;

    @Override
    public void run() {
        List<String> names = PublicDataset.ALL.stream().map(PublicDataset::name).toList();
        Spelling.requireKnown("fetch", "dataset", name, names);
        PublicDataset dataset = PublicDataset.ALL.get(names.indexOf(name));
        Progress progress = BarProgress.onStandardError();
        Path path;
        try (Meters meters = new Meters(progress)) {
            path = new Fetcher(host, new Proxies(System.getenv()), Duration.ofSeconds(1), meters).fetch(dataset, out);
        }
        progress.note("Please cite: " + dataset.citation() + ".");
        System.out.println(path);
    }

    /** A meter for each attempt at each file. */
    private static final class Meters implements Fetcher.Listener, AutoCloseable {
        private final Progress progress;
        private Progress.@Nullable Meter meter;

        Meters(Progress progress) {
            this.progress = progress;
        }

        @Override
        public void onBytes(String file, long done, long total) {
            if (total > 0) {
                meter = meter == null ? progress.start(file) : meter;
                meter.update(done, total, TextTable.format("%.1f MB", done / 1e6));
            }
            if (done == total) {
                close();
            }
        }

        @Override
        public void onRetry(String file, String reason) {
            close();
            progress.note(file + " failed (" + reason + "). Trying again.");
        }

        @Override
        public void close() {
            if (meter != null) {
                meter.close();
            }
            meter = null;
        }
    }
}
