/* One row of a matrix times n values that lie stride apart. */
static float dot(matrix w, int row, int n, const float *x, int stride)
{
    float sum = 0;
    for (int i = 0; i < n; i++) {
        sum += VALUES(w)[row * n + i] * x[i * stride];
    }
    return sum * ROW_SCALE(w, row);
}

static float mean(const float *x, int n, int stride)
{
    float sum = 0;
    for (int i = 0; i < n; i++) {
        sum += x[i * stride];
    }
    return sum / (float)n;
}

static float variance(const float *x, int n, int stride, float centre)
{
    float sum = 0;
    for (int i = 0; i < n; i++) {
        sum += (x[i * stride] - centre) * (x[i * stride] - centre);
    }
    return sum / (float)n;
}

static float largest(const float *x, int n, float sign)
{
    float top = x[0];
    for (int i = 1; i < n; i++) {
        top = sign * x[i] > sign * top ? x[i] : top;
    }
    return top;
}

static float sigmoid(float x)
{
    return 0.5f + 0.5f * tanhf(0.5f * x);
}

static void copy_block(const float *x, int x_stride, float *y, int y_stride, int rows, int columns)
{
    for (int r = 0; r < rows; r++) {
        for (int c = 0; c < columns; c++) {
            y[r * y_stride + c] = x[r * x_stride + c];
        }
    }
}

static void dense(const float *x, float *y, matrix w, const float *bias, int inputs, int features, int steps)
{
    for (int f = 0; f < features; f++) {
        for (int t = 0; t < steps; t++) {
            *y++ = bias[f] + dot(w, f, inputs, x + t, steps);
        }
    }
}

static void convolve(const float *x, float *y, matrix w, const float *bias, int channels, int length, int features,
                     int steps, int kernel, int stride, int padding, int dilation)
{
    for (int f = 0; f < features; f++) {
        for (int t = 0; t < steps; t++) {
            float sum = 0;
            for (int tap = 0; tap < kernel; tap++) {
                int time = t * stride + tap * dilation - padding;
                for (int c = 0; time >= 0 && time < length && c < channels; c++) {
                    sum += VALUES(w)[(f * channels + c) * kernel + tap] * x[c * length + time];
                }
            }
            *y++ = bias[f] + sum * ROW_SCALE(w, f);
        }
    }
}

static void scale(const float *x, float *y, const float *gamma, const float *beta, int features, int steps)
{
    for (int f = 0; f < features; f++) {
        for (int t = 0; t < steps; t++) {
            *y++ = gamma[f] * *x++ + beta[f];
        }
    }
}

static void standardise(const float *x, float *y, int n, int stride, float epsilon)
{
    float centre = mean(x, n, stride);
    float inverse = 1 / sqrtf(variance(x, n, stride, centre) + epsilon);
    for (int i = 0; i < n; i++) {
        y[i * stride] = (x[i * stride] - centre) * inverse;
    }
}

static void layer_norm(const float *x, float *y, const float *gamma, const float *beta, int features, int steps,
                       float epsilon)
{
    for (int t = 0; t < steps; t++) {
        standardise(x + t, y + t, features, steps, epsilon);
    }
    scale(y, y, gamma, beta, features, steps);
}

static void group_norm(const float *x, float *y, int groups, int size, float epsilon)
{
    for (int g = 0; g < groups; g++) {
        standardise(x + g * size, y + g * size, size, 1, epsilon);
    }
}

static void add_positions(const float *x, float *y, matrix table, int features, int steps)
{
    for (int f = 0; f < features; f++) {
        for (int t = 0; t < steps; t++) {
            *y++ = *x++ + VALUES(table)[t * features + f] * ROW_SCALE(table, t);
        }
    }
}

static void add(const float *a, const float *b, float *y, int size)
{
    for (int i = 0; i < size; i++) {
        y[i] = a[i] + b[i];
    }
}

static void gelu(const float *x, float *y, int size)
{
    for (int i = 0; i < size; i++) {
        y[i] = 0.5f * x[i] * (1 + erff(x[i] * 0.70710678f));
    }
}

static void rectify(const float *x, float *y, int size, float leak)
{
    for (int i = 0; i < size; i++) {
        y[i] = x[i] > 0 ? x[i] : leak * x[i];
    }
}

/* One query at a time, so that only one row of scores is held. */
static void attend(const float *q, const float *k, const float *v, float *y, float *scores, int heads, int width,
                   int steps)
{
    for (int first = 0; first < heads * width * steps; first += width * steps) {
        for (int t = 0; t < steps; t++) {
            float sum = 0;
            for (int s = 0; s < steps; s++) {
                scores[s] = 0;
                for (int row = first; row < first + width * steps; row += steps) {
                    scores[s] += q[row + t] * k[row + s];
                }
            }
            float top = largest(scores, steps, 1);
            for (int s = 0; s < steps; s++) {
                scores[s] = expf((scores[s] - top) / sqrtf((float)width));
                sum += scores[s];
            }
            for (int row = first; row < first + width * steps; row += steps) {
                float mixed = 0;
                for (int s = 0; s < steps; s++) {
                    mixed += scores[s] * v[row + s];
                }
                y[row + t] = mixed / sum;
            }
        }
    }
}

/* The gates are reset, update and new. */
static void gru(const float *x, float *y, float *state, matrix wi, matrix wh, const float *bi, const float *bh,
                int inputs, int size, int steps)
{
    for (int t = 0; t < steps; t++) {
        for (int u = 0; u < size; u++) {
            state[u] = t > 0 ? y[u * steps + t - 1] : 0;
        }
        for (int u = 0; u < size; u++) {
            float driven[3], held[3];
            for (int gate = 0, row = u; gate < 3; gate++, row += size) {
                driven[gate] = bi[row] + dot(wi, row, inputs, x + t, steps);
                held[gate] = bh[row] + dot(wh, row, size, state, 1);
            }
            float fresh = tanhf(driven[2] + sigmoid(driven[0] + held[0]) * held[2]);
            y[u * steps + t] = fresh + sigmoid(driven[1] + held[1]) * (state[u] - fresh);
        }
    }
}

/* The gates are input, forget, cell and output. */
static void lstm(const float *x, float *y, float *cell, matrix wi, matrix wh, const float *bi, const float *bh,
                 int inputs, int size, int steps)
{
    for (int t = 0; t < steps; t++) {
        for (int u = 0; u < size; u++) {
            float sums[4];
            for (int gate = 0, row = u; gate < 4; gate++, row += size) {
                sums[gate] = bi[row] + bh[row] + dot(wi, row, inputs, x + t, steps);
                sums[gate] += t > 0 ? dot(wh, row, size, y + t - 1, steps) : 0;
            }
            cell[u] = (t > 0 ? sigmoid(sums[1]) * cell[u] : 0) + sigmoid(sums[0]) * tanhf(sums[2]);
            y[u * steps + t] = sigmoid(sums[3]) * tanhf(cell[u]);
        }
    }
}

static void pool_mean(const float *x, float *y, int features, int steps)
{
    for (int f = 0; f < features; f++) {
        y[f] = mean(x + f * steps, steps, 1);
    }
}

static void pool_deviation(const float *x, float *y, int features, int steps, float epsilon)
{
    for (int f = 0; f < features; f++, x += steps) {
        y[f] = sqrtf(variance(x, steps, 1, mean(x, steps, 1)) + epsilon);
    }
}

static void pool_max(const float *x, float *y, int features, int steps, int size)
{
    for (int f = 0; f < features; f++) {
        for (int t = 0; t + size <= steps; t += size) {
            *y++ = largest(x + f * steps + t, size, 1);
        }
    }
}

static void unpatch(const float *x, float *y, int rows, int steps, int size)
{
    for (int r = 0; r < rows; r++) {
        for (int t = 0; t < steps; t++) {
            y[(r / size * steps + t) * size + r % size] = *x++;
        }
    }
}

/* Mean, variance, range, minimum and maximum. */
static void five_features(const float *x, float *y, int channels, int steps)
{
    for (int c = 0; c < channels; c++, x += steps) {
        y[c] = mean(x, steps, 1);
        y[channels + c] = variance(x, steps, 1, y[c]);
        y[3 * channels + c] = largest(x, steps, -1);
        y[4 * channels + c] = largest(x, steps, 1);
        y[2 * channels + c] = y[4 * channels + c] - y[3 * channels + c];
    }
}

static void median_of_five(const float *x, float *y, int channels, int steps)
{
    for (int c = 0; c < channels; c++, x += steps) {
        for (int t = 0; t < steps; t++) {
            float sorted[5];
            for (int i = 0; i < 5; i++) {
                int time = t + i - 2, at = i;
                float value = x[time < 0 ? 0 : time < steps ? time : steps - 1];
                for (; at > 0 && sorted[at - 1] > value; at--) {
                    sorted[at] = sorted[at - 1];
                }
                sorted[at] = value;
            }
            *y++ = sorted[2];
        }
    }
}

/* The log power in bands of width bins, summed over the channels of each group. circle is [angle][cosine, sine]. */
static void log_spectrum(const float *x, float *y, const float *circle, int groups, int channels, int steps, int bands,
                         int width, int relative, float least)
{
    for (int g = 0; g < groups; g++, x += channels * steps, y += bands) {
        for (int band = 0; band < bands; band++) {
            float power = least;
            for (int c = 0; c < channels; c++) {
                for (int bin = band * width + 1; bin <= (band + 1) * width; bin++) {
                    float real = 0, imaginary = 0;
                    for (int t = 0; t < steps; t++) {
                        real += x[c * steps + t] * circle[t * bin % steps * 2];
                        imaginary += x[c * steps + t] * circle[t * bin % steps * 2 + 1];
                    }
                    power += real * real + imaginary * imaginary;
                }
            }
            y[band] = logf(power);
        }
        float level = relative ? mean(y, bands, 1) : 0;
        for (int band = 0; band < bands; band++) {
            y[band] -= level;
        }
    }
}
