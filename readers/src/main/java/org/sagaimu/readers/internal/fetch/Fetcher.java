package org.sagaimu.readers.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.HexFormat;
import org.sagaimu.core.internal.IoFailures;
import org.sagaimu.data.BadInputException;

/**
 * Downloads into a hidden folder, and gives a dataset its name only when every checksum is right.
 *
 * @param pause before the second attempt; it doubles for each further one, and a server may ask for longer
 */
public record Fetcher(String host, Proxies proxies, Duration pause, Listener listener) {
    private static final int ATTEMPTS = 4;
    private static final int TIMEOUT_MS = 30_000;
    private static final long MAX_BYTES = 1L << 30;
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(5);

    /** Hears how a download is getting on. */
    public interface Listener {
        /** The total is negative if the server does not give it. */
        void onBytes(String file, long done, long total);

        void onRetry(String file, String reason);
    }

    public Fetcher {
        if (!host.matches("https?://[A-Za-z\\d]+([.-][A-Za-z\\d]+)*(:\\d{1,5})?(/[\\w./~-]*)?")) {
            throw new BadInputException(
                    "--mirror", "'" + host + "' is no web address", "Give one such as https://example.org/mirror");
        }
    }

    /** Returns the dataset's file or folder. A whole one that is there already is not downloaded again. */
    public Path fetch(PublicDataset dataset, Path folder) {
        Path target = folder.resolve(dataset.target());
        boolean single = dataset.parts().size() == 1;
        try {
            if (Files.exists(target)) {
                for (PublicDataset.Part part : dataset.parts()) {
                    if (!isWhole(single ? target : target.resolve(part.fileName()), part)) {
                        throw new BadInputException(
                                target.toString(),
                                "it exists, and is not the published " + dataset.name(),
                                "Delete it, or choose another --out");
                    }
                }
                return target;
            }
            Path staging = Files.createDirectories(folder.resolve("." + dataset.name() + ".partial"));
            for (PublicDataset.Part part : dataset.parts()) {
                if (!isWhole(staging.resolve(part.fileName()), part)) {
                    download(part, staging.resolve(part.fileName()));
                }
            }
            Files.move(
                    single ? staging.resolve(dataset.parts().get(0).fileName()) : staging,
                    target,
                    StandardCopyOption.ATOMIC_MOVE);
            Files.deleteIfExists(staging);
            return target;
        } catch (IOException e) {
            throw new UncheckedIOException(dataset.name() + " was not fetched: " + IoFailures.reason(e), e);
        }
    }

    private void download(PublicDataset.Part part, Path file) throws IOException {
        URI address = URI.create(host.replaceFirst("/+$", "") + "/" + part.path());
        for (int attempt = 1; ; attempt++) {
            try {
                transfer(address, part.fileName(), file);
                if (isWhole(file, part)) {
                    return;
                }
                throw new IOException("it was cut short, or its checksum is wrong");
            } catch (IOException e) {
                Files.deleteIfExists(file);
                Duration asked = e instanceof ServerBusyException busy ? busy.retryAfter() : Duration.ZERO;
                String reason = e instanceof ServerBusyException ? String.valueOf(e.getMessage()) : e.toString();
                if (attempt == ATTEMPTS || e instanceof FileNotFoundException || asked.compareTo(LONGEST_WAIT) > 0) {
                    throw new IOException(address + " failed with " + reason, e);
                }
                listener.onRetry(part.fileName(), reason);
                sleep(Math.max(asked.toMillis(), pause.toMillis() << (attempt - 1)));
            }
        }
    }

    private static void sleep(long milliseconds) throws InterruptedIOException {
        try {
            Thread.sleep(milliseconds);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the wait for the next attempt was interrupted");
        }
    }

    private void transfer(URI address, String name, Path file) throws IOException {
        HttpURLConnection connection = proxies.connect(address);
        connection.setConnectTimeout(TIMEOUT_MS);
        connection.setReadTimeout(TIMEOUT_MS);
        try (InputStream in = body(connection);
                OutputStream out = Files.newOutputStream(file)) {
            byte[] buffer = new byte[1 << 16];
            long done = 0;
            for (int count = in.read(buffer); count >= 0 && done < MAX_BYTES; count = in.read(buffer)) {
                out.write(buffer, 0, count);
                done += count;
                listener.onBytes(name, done, connection.getContentLengthLong());
            }
        } finally {
            connection.disconnect();
        }
    }

    private static InputStream body(HttpURLConnection connection) throws IOException {
        ServerBusyException.throwIfBusy(connection);
        return connection.getInputStream();
    }

    private static boolean isWhole(Path file, PublicDataset.Part part) throws IOException {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (DigestOutputStream hash =
                new DigestOutputStream(OutputStream.nullOutputStream(), MessageDigest.getInstance("SHA-1"))) {
            hash.write(("blob " + Files.size(file) + "\0").getBytes(UTF_8));
            Files.copy(file, hash);
            return HexFormat.of().formatHex(hash.getMessageDigest().digest()).equals(part.blobHash());
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("every JVM has SHA-1", e);
        }
    }
}
