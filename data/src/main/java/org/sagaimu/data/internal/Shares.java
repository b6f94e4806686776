package org.sagaimu.data.internal;

import java.util.Arrays;

/** Divides whole things in proportion. */
final class Shares {
    private Shares() {}

    static int positive(double[] shares) {
        return (int) Arrays.stream(shares).filter(share -> share > 0).count();
    }

    /** Sainte-Lague's method, after one for each positive share. Ties go to training, then test, then validation. */
    static int[] apportion(int total, double[] shares) {
        int[] sizes = Arrays.stream(shares).mapToInt(share -> share > 0 ? 1 : 0).toArray();
        for (int given = positive(shares); given < total; given++) {
            int neediest = 0;
            for (int part = shares.length - 1; part > 0; part--) {
                if (shares[part] / (sizes[part] + 0.5) > shares[neediest] / (sizes[neediest] + 0.5)) {
                    neediest = part;
                }
            }
            sizes[neediest]++;
        }
        return sizes;
    }
}
