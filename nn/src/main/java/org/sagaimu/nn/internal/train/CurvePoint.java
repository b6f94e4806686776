package org.sagaimu.nn.internal.train;

import java.util.List;
import org.sagaimu.nn.internal.store.Safetensors;
import org.sagaimu.nn.internal.store.StoredJson;

/**
 * One measurement of a network during its training.
 *
 * @param epoch counted from 1
 * @param name that of a loss, or {@link #EFFECTIVE_RANK}
 * @param heldOut NaN if no windows were held out
 */
public record CurvePoint(int epoch, String name, double training, double heldOut) {
    /** Names the effective rank of the embedding. */
    public static final String EFFECTIVE_RANK = "effective_rank";

    /** Those of a stored backbone or checkpoint. */
    public static List<CurvePoint> read(Safetensors content) {
        return List.of(StoredJson.read(content, "curves", CurvePoint[].class));
    }
}
