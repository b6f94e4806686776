package org.sagaimu.data.internal.video;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.table.SourceFile;

/**
 * Cuts each window's span of its clip into equal slots, and takes a frame from each. A clip starts with its recording.
 *
 * @param size the side of the square that frames are scaled to
 */
public record Clips(int slots, int size) {
    /** Frames may be decoded out of order, by no more than this. */
    private static final double REORDERING_S = 1;

    /** Gives each window's {@code [slot][red, green, blue][row][column]}, as unsigned bytes, as soon as it is whole. */
    public void read(Dataset data, int[] windows, BiConsumer<Integer, byte[][]> sink) {
        Pairs.read(data, windows, Pairs.Column.VIDEO, (file, own) -> {
            Deque<Span> open = new ArrayDeque<>();
            Arrays.stream(own)
                    .forEach(window -> open.add(new Span(
                            window,
                            data.startS(window) - data.companions(window).startS(),
                            data.durationS(window),
                            new byte[slots][])));
            Decoding.frames(file, frame -> {
                double timeS = frame.getTimestamp();
                while (!open.isEmpty() && open.peek().startS + open.peek().durationS + REORDERING_S < timeS) {
                    finish(open.remove(), file, sink);
                }
                for (Span span : open) {
                    int slot = (int) Math.floor((timeS - span.startS) / span.durationS * slots + 1e-6);
                    if (slot < 0) {
                        break;
                    } else if (slot < slots && span.frames[slot] == null) {
                        span.frames[slot] = Decoding.scaled(frame, size);
                    }
                }
            });
            open.forEach(span -> finish(span, file, sink));
        });
    }

    private record Span(int window, double startS, double durationS, byte[][] frames) {}

    /** A slot without a frame of its own repeats the one before it. */
    private static void finish(Span span, SourceFile file, BiConsumer<Integer, byte[][]> sink) {
        byte[] shown = Arrays.stream(span.frames)
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        file.place(),
                        "it has no frame from " + (float) span.startS + " to " + (float) (span.startS + span.durationS)
                                + " s",
                        "Give a clip that starts with its recording and lasts as long"));
        for (int slot = 0; slot < span.frames.length; slot++) {
            shown = Objects.requireNonNullElse(span.frames[slot], shown);
            span.frames[slot] = shown;
        }
        sink.accept(span.window, span.frames);
    }
}
