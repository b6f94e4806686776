package org.sagaimu.readers.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import org.sagaimu.readers.internal.table.Table;

/** A column that may say which device, user or sensor each row is from. Unless its name says so, it gives up at too many values. */
final class KeyColumn {
    static final int MAX_VALUES = 256;
    /** The most rows that one device writes in its turn. */
    private static final int LONGEST_TURN = 64;

    private static final int TURNS_TO_JUDGE = 8;
    private static final Pattern IDENTITY = Pattern.compile(
            "(device|dev|sensor|imu|node|tag|user|subject|participant|placement|mac|address|serial)_?(id|name|no|num(ber)?|type|index|addr(ess)?|location|position)?");

    final String name;
    final int column;
    private final boolean namesIdentity;
    private final List<String> values = new ArrayList<>();
    private int[] codes = new int[64];
    private int current = -1;
    private int turnRows;
    private int shortTurns;

    KeyColumn(String name, int column) {
        this.name = name;
        this.column = column;
        namesIdentity = IDENTITY.matcher(name).matches();
    }

    /** Whether its name alone says that its values are different sources. */
    boolean namesIdentity() {
        return namesIdentity;
    }

    /** In the order of their first rows; none once it has given up. */
    List<String> values() {
        return hasGivenUp() ? List.of() : values;
    }

    private boolean hasGivenUp() {
        return values.size() > MAX_VALUES && !namesIdentity;
    }

    /** The index of a row's value; -1 before the first. An empty cell continues the value above it. */
    int code(int row) {
        return codes[row];
    }

    /** Reads the current row as the {@code row}th of a block. */
    void read(Table table, int row) {
        if (hasGivenUp()) {
            return;
        }
        turnRows++;
        if ((current < 0 || !table.is(column, values.get(current))) && !table.isMissing(column)) {
            String value = table.text(column);
            // Past the limit, all further values count as one.
            int code = values.size() > MAX_VALUES && !values.contains(value) ? MAX_VALUES : values.indexOf(value);
            if (code < 0 || code != current) {
                shortTurns = turnRows > LONGEST_TURN ? 0 : shortTurns + (code < 0 ? 0 : 1);
                turnRows = 0;
                current = code < 0 ? values.size() : code;
            }
            if (code < 0) {
                values.add(value);
            }
        }
        codes = row < codes.length ? codes : Arrays.copyOf(codes, 2 * row);
        codes[row] = current;
    }

    /** Whether the latest rows have gone back and forth between its values. */
    boolean isAlternating() {
        return shortTurns >= TURNS_TO_JUDGE;
    }

    /** Whether its values take turns anywhere in these rows. */
    boolean alternatesIn(int[] order) {
        BitSet seen = new BitSet();
        int turns = 0;
        for (int at = 1, start = 0; at < order.length && turns < TURNS_TO_JUDGE; at++) {
            int code = codes[order[at]];
            if (code != codes[order[at - 1]] && code >= 0) {
                turns = at - start > LONGEST_TURN ? 0 : turns + (seen.get(code) ? 1 : 0);
                seen.set(code);
                start = at;
            }
        }
        return turns >= TURNS_TO_JUDGE;
    }

    /** Whether the signal zigzags: its value changes often, and then the row lies far nearer to the last with that value. */
    boolean explainsJumps(SampleBuffer samples) {
        int[] lastRow = new int[values.size()];
        Arrays.fill(lastRow, -1);
        double across = 0;
        double within = 0;
        int changes = 0;
        for (int row = 0; row < samples.rows(); row++) {
            int code = codes[row];
            if (code >= 0
                    && lastRow[code] >= 0
                    && lastRow[code] < row - 1
                    && !Double.isNaN(samples.distance(row, row - 1) + samples.distance(row, lastRow[code]))) {
                across += samples.distance(row, row - 1);
                within += samples.distance(row, lastRow[code]);
                changes++;
            }
            if (code >= 0) {
                lastRow[code] = row;
            }
        }
        return changes >= Math.max(4 * TURNS_TO_JUDGE, samples.rows() / 16) && across > 3 * within;
    }
}
