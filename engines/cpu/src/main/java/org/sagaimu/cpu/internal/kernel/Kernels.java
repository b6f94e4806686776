package org.sagaimu.cpu.internal.kernel;

/**
 * The few loops that take nearly all the time. An instance belongs to one thread, and no call allocates.
 *
 * <p>Activations are {@code [feature][time]} and vectors run along time, so a reduction over features (softmax, layer
 * norm) is a sum of rows and needs no horizontal sum.
 */
public interface Kernels {
    /** A zeroed matrix, padded as these kernels need. */
    Matrix allocate(int rows, int columns);

    /** {@code c[m][n] = sum over k of a[k][m] * b[k][n]}. Both operands are read along their rows. */
    void product(Matrix a, Matrix b, Matrix c);

    /** As {@link #product}, adding to {@code c}. */
    void addProduct(Matrix a, Matrix b, Matrix c);

    /** {@code c[m][n] = sum over k of a[m][k] * b[k][n]}. The rows of {@code a} may overlap. */
    void productOfRows(Matrix a, Matrix b, Matrix c);

    /** As {@link #productOfRows}, adding to {@code c}. */
    void addProductOfRows(Matrix a, Matrix b, Matrix c);

    /** {@code c[cRow][n] += sum over k of a[aRow][k] * b[k][n]}. */
    void addRowProduct(Matrix a, int aRow, Matrix b, Matrix c, int cRow);

    /** {@code target[c][r] = source[r][c]}. The target may not be a slice that ends before its matrix does. */
    void transpose(Matrix source, Matrix target);

    /** {@code sum = a + b}; the sum may be one of the two. */
    void add(Matrix a, Matrix b, Matrix sum);

    /** {@code sum += a}, for matrices whose rows lie at different distances. */
    void addRows(Matrix a, Matrix sum);

    /** {@code sum += factor * a}, with the product rounded first. */
    void addScaled(Matrix a, float factor, Matrix sum);

    /** As {@link Matrix#copyRun}, adding. */
    void addRun(float[] from, int fromStart, int fromStep, float[] to, int toStart, int toStep, int count);

    /** {@code sum += a * b}, value by value. */
    void addTimes(Matrix a, Matrix b, Matrix sum);

    /** Sets every value of row {@code r} to {@code values[r]}. */
    void fillRows(float[] values, Matrix y);

    /** Sets every row of {@code y} to a single row. */
    void repeatRow(Matrix row, Matrix y);

    /** Copies the rows, and writes nothing beside them. So the target may be a slice of columns, or unpadded. */
    void copyToSlice(Matrix a, Matrix target);

    /** {@code sums[r] += } the sum of row {@code r}. */
    void addRowSums(Matrix a, float[] sums);

    /** {@code sums[c] += } the sum of column {@code c}. */
    void addColumnSums(Matrix a, float[] sums);

    /** Reorders each column so that the rows at the {@code ranks} hold what they would if it were sorted. */
    void selectInColumns(Matrix a, int[] ranks);

    /** {@code rows[c]} is the first row at which column {@code c} is largest. It may spoil up to a vector of values after them. */
    void argmaxOfColumns(Matrix a, float[] rows, int start);

    /** {@code sums[r] += } the dot product of the two rows {@code r}. */
    void addRowDots(Matrix a, Matrix b, float[] sums);

    /** Sets the single row {@code dots} to {@code factor} times the dot products of the columns, over the rows of {@code a}. */
    void columnDots(Matrix a, Matrix b, float factor, Matrix dots);

    /** Sets the single row {@code norms} to the Euclidean norms of the columns. */
    void columnNorms(Matrix a, Matrix norms);

    /** {@code a[r] /= divisors + epsilon}, for a single row of divisors. */
    void divideRows(Matrix a, Matrix divisors, float epsilon);

    /** {@code difference[r] = a[r] - factors * b[r]}, for a single row of factors. */
    void subtractScaledRows(Matrix a, Matrix b, Matrix factors, Matrix difference);

    /** Replaces each column by the softmax of {@code scale} times it. */
    void softmax(Matrix scores, float scale);

    /** Turns the gradient of a softmax's result into the gradient of its scores, in place. */
    void softmaxBackward(Matrix probabilities, Matrix gradient, float scale);

    /** Gives each column zero mean and unit variance, and keeps one over its deviation for the backward pass. */
    void standardise(Matrix x, float epsilon, Matrix standard, Matrix inverseDeviation);

    /** {@code y[r] = gamma[r] * x[r] + beta[r]}. */
    void scaleRows(Matrix x, float[] gamma, float[] beta, Matrix y);

    /** Adds to {@code dx} the gradient through {@link #scaleRows} and {@link #standardise}. */
    void layerNormBackward(Matrix dy, float[] gamma, Matrix standard, Matrix inverseDeviation, Matrix dx);

    /** The exact GELU and its derivative. */
    void gelu(Matrix x, Matrix y, Matrix slope);

    /** The rectifier, with the slope {@code leak} below zero. */
    void relu(Matrix x, float leak, Matrix y);

    /** Adds to {@code dx} the gradient through {@link #relu}, whose result says which slope it had. */
    void reluBackward(Matrix y, float leak, Matrix dy, Matrix dx);

    /** The natural logarithm of {@code count} positive values, in place. It may spoil up to a vector of values after them. */
    void log(float[] values, int start, int count);

    /** {@code y = asinh(gain * x)}. */
    void asinh(Matrix x, float gain, Matrix y);

    /** The logistic function of {@code count} values, in place. It may spoil up to a vector of values after them. */
    void sigmoid(float[] values, int start, int count);

    /** From both sums at {@code t} to the gates, and to the state at {@code t + 1}. */
    void gruForward(GruCell cell, int t);

    /** From the gradient of the state at {@code t + 1} to those of both sums, and to the direct share of the state's at {@code t}. */
    void gruBackward(GruCell cell, int t);
}
