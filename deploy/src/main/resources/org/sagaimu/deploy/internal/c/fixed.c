typedef int@WIDE@_t wide;
#define VALUE_MIN INT@BITS@_MIN
#define VALUE_MAX INT@BITS@_MAX

/* Drops shift fractional bits, with halves going up, and saturates. */
static saga_value narrow(wide sum, int shift)
{
    wide value = (sum + (((wide)1 << shift) >> 1)) >> shift;
    return (saga_value)(value < VALUE_MIN ? VALUE_MIN : value > VALUE_MAX ? VALUE_MAX : value);
}

/* Normalises the samples. This is the network's only arithmetic in floating point. */
static void quantise(const float *x, saga_value *y, const float *offsets, const float *gains, int channels, int steps)
{
    for (int c = 0; c < channels; c++) {
        for (int i = c * steps; i < (c + 1) * steps; i++) {
            float value = (x[i] - offsets[c]) * gains[c];
            y[i] = (saga_value)(value >= VALUE_MAX ? VALUE_MAX : value > VALUE_MIN ? lrintf(value) : VALUE_MIN);
        }
    }
}

/* A convolution or a dense layer from [channels][length] to [features][steps], with its max-pooling and its ReLU. */
struct filter {
    const saga_value *weights, *biases;
    int16_t channels, length, features, steps, kernel, stride, padding, dilation, pool, relu, bias_shift, shift;
};

static wide weighted_sum(const saga_value *x, const struct filter *f, int feature, int step)
{
    wide sum = f->biases[feature] * ((wide)1 << f->bias_shift);
    for (int tap = 0; tap < f->kernel; tap++) {
        int time = step * f->stride + tap * f->dilation - f->padding;
        if (time >= 0 && time < f->length) {
            const saga_value *weights = f->weights + feature * f->channels * f->kernel + tap;
            for (int c = 0; c < f->channels; c++) {
                sum += (wide)weights[c * f->kernel] * x[c * f->length + time];
            }
        }
    }
    return sum;
}

static void convolve(const saga_value *x, saga_value *y, const struct filter *f)
{
    for (int feature = 0; feature < f->features; feature++) {
        for (int t = 0; t < f->steps; t++) {
            wide top = f->relu ? 0 : INT@WIDE@_MIN;
            for (int i = 0; i < f->pool; i++) {
                wide sum = weighted_sum(x, f, feature, t * f->pool + i);
                top = sum > top ? sum : top;
            }
            *y++ = narrow(top, f->shift);
        }
    }
}

static void add(const saga_value *a, int a_shift, const saga_value *b, int b_shift, saga_value *y, int shift, int relu,
                int size)
{
    for (int i = 0; i < size; i++) {
        wide sum = a[i] * ((wide)1 << a_shift) + b[i] * ((wide)1 << b_shift);
        y[i] = narrow(relu && sum < 0 ? 0 : sum, shift);
    }
}

static void pool_max(const saga_value *x, saga_value *y, int features, int steps)
{
    for (int f = 0; f < features; f++, x += steps) {
        y[f] = x[0];
        for (int t = 1; t < steps; t++) {
            y[f] = x[t] > y[f] ? x[t] : y[f];
        }
    }
}

static void pool_mean(const saga_value *x, saga_value *y, int features, int steps)
{
    for (int f = 0; f < features; f++, x += steps) {
        int32_t sum = 0;
        for (int t = 0; t < steps; t++) {
            sum += x[t];
        }
        y[f] = (saga_value)(sum / steps);
    }
}

static void copy(const saga_value *x, saga_value *y, int size)
{
    for (int i = 0; i < size; i++) {
        y[i] = x[i];
    }
}

static int largest(const saga_value *x, int size)
{
    int best = 0;
    for (int i = 1; i < size; i++) {
        best = x[i] > x[best] ? i : best;
    }
    return best;
}
