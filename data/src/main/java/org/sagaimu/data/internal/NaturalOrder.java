package org.sagaimu.data.internal;

import java.math.BigInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Orders names as people do, with runs of digits compared as numbers. The same in every locale. */
final class NaturalOrder {
    private static final Pattern RUN = Pattern.compile("(\\d+)|\\D+");

    private NaturalOrder() {}

    static int compare(String first, String second) {
        Matcher a = RUN.matcher(first);
        Matcher b = RUN.matcher(second);
        while (true) {
            boolean moreInA = a.find();
            boolean moreInB = b.find();
            if (!moreInA || !moreInB) {
                return moreInA == moreInB ? first.compareTo(second) : Boolean.compare(moreInA, moreInB);
            }
            int order = a.group(1) != null && b.group(1) != null
                    ? new BigInteger(a.group()).compareTo(new BigInteger(b.group()))
                    : a.group().compareToIgnoreCase(b.group());
            if (order != 0) {
                return order;
            }
        }
    }
}
