package org.sagaimu.data.internal;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;

/** Hashes everything in a dataset that training can see, and nothing else: no file name, no clock. */
final class Fingerprint {
    private Fingerprint() {}

    static String of(Dataset data) {
        MessageDigest digest = Sha256.digest();
        add(
                digest,
                data.windowing().rateHz() + " Hz, " + data.size() + " x " + data.length() + " x "
                        + data.windowing().channels());
        List<LabelTrack> tracks = data.trackNames().stream().map(data::track).toList();
        for (LabelTrack track : tracks) {
            add(digest, track.name() + "/" + track.classes().size());
            track.classes().forEach(label -> add(digest, label));
        }
        float[] samples = new float[data.channels() * data.length()];
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * samples.length + Integer.BYTES * (3 + tracks.size()));
        for (int window = 0; window < data.size(); window++) {
            bytes.clear()
                    .putInt(data.recording(window))
                    .putInt(data.session(window))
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

    private static void add(MessageDigest digest, String text) {
        digest.update((text.length() + ":" + text).getBytes(StandardCharsets.UTF_8));
    }
}
