package org.sagaimu.data.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Evenly spaced samples of some channels, in a {@link SampleStore}. A slice shares them with the whole. Immutable. */
public final class Signal {
    /** A signal is stored in chunks of this many samples, because its length is not known while it is read. */
    private static final int CHUNK = 1024;

    private final List<SampleStore.Chunk> chunks;
    private final int stored;
    private final int first;
    private final int size;

    private Signal(List<SampleStore.Chunk> chunks, int stored, int first, int size) {
        this.chunks = chunks;
        this.stored = stored;
        this.first = first;
        this.size = size;
    }

    /** Stores one signal after another. */
    public static final class Writer {
        private final SampleStore store;
        private final int channels;
        private final float[] filling;
        private final List<SampleStore.Chunk> chunks = new ArrayList<>();
        private int size;

        public Writer(SampleStore store, int channels) {
            this.store = store;
            this.channels = channels;
            filling = new float[channels * CHUNK];
        }

        /** Appends the times {@code from} to {@code to} of {@code values[channel][time]}. */
        public Writer append(float[] values, int from, int to) {
            for (int time = from; time < to; ) {
                int at = size % CHUNK;
                int count = Math.min(to - time, CHUNK - at);
                for (int channel = 0; channel < channels; channel++) {
                    System.arraycopy(
                            values, channel * (values.length / channels) + time, filling, channel * CHUNK + at, count);
                }
                time += count;
                size += count;
                if (size % CHUNK == 0) {
                    chunks.add(store.add(filling, channels * CHUNK));
                }
            }
            return this;
        }

        /** The signal so far. What is appended afterwards starts another. */
        public Signal finish() {
            int rest = size % CHUNK;
            for (int channel = 0; channel < channels; channel++) {
                System.arraycopy(filling, channel * CHUNK, filling, channel * rest, rest);
            }
            chunks.add(store.add(filling, channels * rest));
            Signal signal = new Signal(List.copyOf(chunks), size, 0, size);
            chunks.clear();
            size = 0;
            return signal;
        }
    }

    /** The number of samples in each channel. */
    public int size() {
        return size;
    }

    /** The {@code count} samples from {@code from} on. */
    public Signal slice(int from, int count) {
        return new Signal(chunks, stored, first + from, count);
    }

    /** Writes {@code count} samples of a channel, from time {@code from} on, to {@code into[to]} and after. */
    public void copy(int channel, int from, int count, float[] into, int to) {
        for (int done = 0; done < count; ) {
            int time = first + from + done;
            int length = Math.min(CHUNK, stored - time / CHUNK * CHUNK);
            int part = Math.min(count - done, length - time % CHUNK);
            Objects.checkIndex(time, stored);
            chunks.get(time / CHUNK).copy(channel * length + time % CHUNK, into, to + done, part);
            done += part;
        }
    }
}
