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

static void compress(const float *x, float *y, int size, float gain)
{
    for (int i = 0; i < size; i++) {
        y[i] = asinhf(gain * x[i]);
    }
}

static float norm3(float a, float b, float c)
{
    return sqrtf(a * a + b * b + c * c);
}

/* Each sensor along and across gravity, then the magnitude of acceleration and the tilt. down holds 3 * steps values. */
static void gravity_frame(const float *x, float *y, float *down, int sensors, int steps, int radius, float epsilon)
{
    float *dx = down, *dy = dx + steps, *dz = dy + steps;
    for (int t = 0; t < steps; t++) {
        int first = t > radius ? t - radius : 0, count = (t + radius < steps ? t + radius + 1 : steps) - first;
        for (int axis = 0; axis < 3; axis++) {
            down[axis * steps + t] = mean(x + axis * steps + first, count, 1);
        }
        float gravity = norm3(dx[t], dy[t], dz[t]);
        for (int axis = 0; axis < 3; axis++) {
            down[axis * steps + t] /= gravity + epsilon;
        }
        for (int s = 0; s < sensors; s++) {
            float a = x[3 * s * steps + t], b = x[(3 * s + 1) * steps + t], c = x[(3 * s + 2) * steps + t];
            float along = a * dx[t] + b * dy[t] + c * dz[t];
            y[2 * s * steps + t] = s == 0 ? along - gravity : fabsf(along);
            y[(2 * s + 1) * steps + t] = norm3(a - along * dx[t], b - along * dy[t], c - along * dz[t]);
        }
        y[2 * sensors * steps + t] = norm3(x[t], x[steps + t], x[2 * steps + t]) - gravity;
    }
    float a = mean(dx, steps, 1), b = mean(dy, steps, 1), c = mean(dz, steps, 1);
    for (int t = 0; t < steps; t++) {
        y[(2 * sensors + 1) * steps + t] = norm3(dx[t] - a, dy[t] - b, dz[t] - c);
    }
}

/* The mean product of two standardised channels, the second one lag steps later. y holds means and log deviations. */
static float correlate(const float *x, const float *y, int channels, int steps, int first, int second, int lag)
{
    float sum = 0;
    for (int t = 0; t + lag < steps; t++) {
        sum += (x[first * steps + t] - y[first]) * (x[second * steps + t + lag] - y[second]);
    }
    return sum / (float)steps * expf(-y[channels + first] - y[channels + second]);
}

/* [mean, log deviation, 5 quantiles, skewness, log kurtosis, 5 autocorrelations][channel], then the correlations. */
static void statistics(const float *x, float *y, float *sorted, const int *ranks, const int *lags, int channels,
                       int steps, float epsilon)
{
    for (int c = 0; c < channels; c++) {
        const float *own = x + c * steps;
        float centre = mean(own, steps, 1), deviation = sqrtf(variance(own, steps, 1, centre) + epsilon);
        float cubes = 0, fourths = 0;
        for (int t = 0; t < steps; t++) {
            float z = (own[t] - centre) / deviation;
            int at = t;
            cubes += z * z * z;
            fourths += z * z * z * z;
            for (; at > 0 && sorted[at - 1] > own[t]; at--) {
                sorted[at] = sorted[at - 1];
            }
            sorted[at] = own[t];
        }
        y[c] = centre;
        y[channels + c] = logf(deviation);
        y[7 * channels + c] = cubes / (float)steps;
        y[8 * channels + c] = logf(1 + fourths / (float)steps);
        for (int i = 0; i < 5; i++) {
            y[(2 + i) * channels + c] = sorted[ranks[i]];
            y[(9 + i) * channels + c] = correlate(x, y, channels, steps, c, c, lags[i]);
        }
    }
    for (int first = 0, at = 14 * channels; first < channels; first++) {
        for (int second = first + 1; second < channels; second++) {
            y[at++] = correlate(x, y, channels, steps, first, second, 0);
        }
    }
}
