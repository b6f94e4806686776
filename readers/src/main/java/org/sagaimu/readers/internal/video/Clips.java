package org.sagaimu.readers.internal.video;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.clip.PairedFile;
import org.sagaimu.data.internal.clip.Square;
import org.sagaimu.readers.internal.table.SourceFile;

/** Cuts each window's span of its clip into equal slots, and takes a frame from each. A clip starts with its recording. */
public record Clips(int slots, Square square) {
    /** Frames may be decoded out of order, by no more than this. */
    private static final double REORDERING_S = 1;

    /** A window's place in its clip. */
    record Span(int window, double startS, double durationS) {
        double endS() {
            return startS + durationS;
        }
    }

    /** Gives each window's {@code [slot][red, green, blue][row][column]}, as unsigned bytes, as soon as it is whole. */
    public void read(Dataset data, int[] windows, BiConsumer<Integer, byte[][]> sink) {
        Pairs.read(data, windows, PairedFile.VIDEO, (file, own) -> {
            List<Span> spans = Arrays.stream(own)
                    .mapToObj(window -> new Span(
                            window,
                            data.startS(window) - data.companions(window).startS(),
                            data.durationS(window)))
                    .toList();
            try {
                read(file, spans, (span, frames) -> sink.accept(span.window, frames));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    /** Works on a copy, because decoders seek and a file in a zip cannot. */
    private void read(SourceFile file, List<Span> spans, BiConsumer<Span, byte[][]> sink) throws IOException {
        Path copy = Files.createTempFile("saga-clip", ".mp4");
        try {
            try (OutputStream out = Files.newOutputStream(copy)) {
                file.copyTo(out);
            }
            // A clip that is smaller than the frames taken from it is quick to decode, and would bloat the cache.
            if (Files.size(copy) < (long) spans.size() * slots * square.bytes()) {
                decode(copy, file.place(), spans, sink);
                return;
            }
            FrameCache cache = new FrameCache(copy, this);
            List<Span> missing = new ArrayList<>();
            spans.forEach(span ->
                    cache.get(span).ifPresentOrElse(frames -> sink.accept(span, frames), () -> missing.add(span)));
            if (!missing.isEmpty()) {
                decode(copy, file.place(), missing, sink.andThen(cache::put));
            }
        } finally {
            Files.delete(copy);
        }
    }

    private void decode(Path clip, String place, List<Span> spans, BiConsumer<Span, byte[][]> sink) throws IOException {
        Deque<Filling> open = new ArrayDeque<>();
        spans.forEach(span -> open.add(new Filling(span, new byte[slots][])));
        try (Decoder decoder = Decoder.open(clip, place, square)) {
            while (!open.isEmpty()) {
                Optional<Decoder.Frame> frame = decoder.next();
                double timeS = frame.map(Decoder.Frame::timeS).orElse(Double.POSITIVE_INFINITY);
                while (!open.isEmpty() && open.peek().span.endS() + REORDERING_S < timeS) {
                    Filling done = open.remove();
                    sink.accept(done.span, done.completed(place));
                }
                open.stream()
                        .takeWhile(filling -> filling.slotAt(timeS) >= 0)
                        .forEach(filling -> filling.offer(frame.orElseThrow()));
            }
        }
    }

    /** The frames that a span has so far. */
    private record Filling(Span span, byte[][] frames) {
        int slotAt(double timeS) {
            return (int) Math.floor((timeS - span.startS) / span.durationS * frames.length + 1e-6);
        }

        void offer(Decoder.Frame frame) {
            int slot = slotAt(frame.timeS());
            if (slot < frames.length && frames[slot] == null) {
                frames[slot] = frame.picture().get();
            }
        }

        /** A slot without a frame of its own repeats the one before it. */
        byte[][] completed(String place) {
            byte[] shown = Arrays.stream(frames)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElseThrow(() -> new BadInputException(
                            place,
                            "it has no frame from " + (float) span.startS + " to " + (float) span.endS() + " s",
                            "Give a clip that starts with its recording and lasts as long"));
            for (int slot = 0; slot < frames.length; slot++) {
                shown = Objects.requireNonNullElse(frames[slot], shown);
                frames[slot] = shown;
            }
            return frames;
        }
    }
}
