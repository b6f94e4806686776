package org.sagaimu.data.internal;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.sagaimu.core.internal.Sha256;

/** Hashes everything in a dataset that training can see, and nothing else: no file name, no clock. */
public final class Fingerprint {
    private Fingerprint() {}

    static String of(Dataset data) {
        return of(data, data.trackNames().stream().map(data::track).toList(), data::session);
    }

    private static String of(Dataset data, List<LabelTrack> tracks, IntUnaryOperator session) {
        MessageDigest digest = Sha256.digest();
        add(
                digest,
                data.windowing().rateHz() + " Hz, " + data.size() + " x " + data.length() + " x "
                        + data.windowing().channels());

        for (LabelTrack track : tracks) {
            add(digest, track.name() + "/" + track.classes().size());
            track.classes().forEach(label -> add(digest, label));
        }
        float[] samples = new float[data.channels() * data.length()];
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * samples.length + Integer.BYTES * (3 + tracks.size()));
        for (int window = 0; window < data.size(); window++) {
            bytes.clear()
                    .putInt(data.recording(window))
                    .putInt(session.applyAsInt(window))
                    .putInt(data.continuesInto(window) ? 1 : 0);
            for (LabelTrack track : tracks) {
                bytes.putInt(track.label(window));
            }
            data.copy(window, samples);
            bytes.asFloatBuffer().put(samples);
            digest.update(bytes.array());
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    /** Of the samples and the recordings' boundaries, which stays the same when labels are added. */
    public static String ofSamples(Dataset data) {
        return of(data, List.of(), data::recording);
    }

    private static void add(MessageDigest digest, String text) {
        digest.update((text.length() + ":" + text).getBytes(StandardCharsets.UTF_8));
    }
}
