package org.sagaimu.data.internal.read;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Windowing;

/** A class that holds from {@code startS} up to, but not at, {@code endS}. */
record LabelSpan(double startS, double endS, String label) {
    /** The commonest class in each window of a stretch. No label is a candidate too; the first to get there wins ties. */
    static List<String> majorities(List<LabelSpan> spans, double startS, int windows, Windowing windowing) {
        String[] samples = new String[windows * windowing.length()];
        Arrays.fill(samples, LabelTrack.NO_CLASS);
        for (LabelSpan span : spans) {
            Arrays.fill(
                    samples,
                    firstSampleFrom(span.startS - startS, windowing, samples.length),
                    firstSampleFrom(span.endS - startS, windowing, samples.length),
                    span.label);
        }
        return IntStream.range(0, windows)
                .mapToObj(window -> commonest(samples, window * windowing.length(), windowing.length()))
                .toList();
    }

    private static int firstSampleFrom(double timeS, Windowing windowing, int samples) {
        // The slack keeps a sample that lies on the boundary from falling to either side by rounding.
        return (int) Math.max(0, Math.min(samples, Math.ceil(timeS * windowing.rateHz() - 1e-3)));
    }

    private static String commonest(String[] samples, int from, int length) {
        Map<String, Integer> counts = new HashMap<>();
        String commonest = LabelTrack.NO_CLASS;
        int most = 0;
        for (int i = from; i < from + length; i++) {
            int count = counts.merge(samples[i], 1, Integer::sum);
            if (count > most) {
                most = count;
                commonest = samples[i];
            }
        }
        return commonest;
    }
}
