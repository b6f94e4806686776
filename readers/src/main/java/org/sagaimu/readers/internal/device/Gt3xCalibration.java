package org.sagaimu.readers.internal.device;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** Turns an ActiGraph's counts into g by its {@code calibration.json}, as the vendor's pygt3x does for method 2. */
record Gt3xCalibration(double[] offsets, double[][] gains) {
    private static final String AXES = "XYZ";

    /** Nothing if the document uses another method, or has no numbers for this rate. */
    static Optional<Gt3xCalibration> of(JsonNode json, double rateHz) {
        ToDoubleFunction<String> value =
                name -> json.path(name + "_" + Math.round(rateHz)).asDouble(Double.NaN);
        double[] offsets = new double[3];
        double[][] gains = new double[3][3];
        double sum = 0;
        for (int row = 0; row < 3; row++) {
            offsets[row] = value.applyAsDouble("offset" + AXES.charAt(row));
            for (int column = 0; column < 3; column++) {
                double sensitivity = value.applyAsDouble(
                                "sensitivity" + AXES.charAt(Math.min(row, column)) + AXES.charAt(Math.max(row, column)))
                        / 100;
                gains[row][column] = row == column ? 1 / sensitivity : 1 / (sensitivity + 250) - 1.0 / 250;
                sum += gains[row][column] + offsets[row];
            }
        }
        return json.path("calibrationMethod").asInt() == 2 && Double.isFinite(sum)
                ? Optional.of(new Gt3xCalibration(offsets, gains))
                : Optional.empty();
    }

    double g(int axis, int x, int y, int z) {
        return gains[axis][0] * (x - offsets[0])
                + gains[axis][1] * (y - offsets[1])
                + gains[axis][2] * (z - offsets[2]);
    }
}
