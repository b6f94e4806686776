/* Output t lies at position t * DOWN / UP of the input. The filter has a row of TAPS weights for each phase. */
#define UP @UP@
#define DOWN @DOWN@
#define PHASES @PHASES@
#define TAPS @TAPS@
#define LOOKAHEAD @LOOKAHEAD@
#define DEVICE_CHANNELS @DEVICE_CHANNELS@
#define HAS_MAGNETOMETER @MAGNETOMETER@

@ARITHMETIC@
/* The latest raw samples, as a ring, and the window that is being filled. */
static saga_raw history[TAPS][SAGA_CHANNELS];
static window_value input_window[SAGA_CHANNELS * SAGA_LENGTH];

/* No field grows with time, so a stream may run for ever. */
static struct {
    int32_t newest; /* the latest sample's row in the history */
    int32_t held;   /* the rows in use */
    int32_t ahead;  /* the samples that have come since the position of the next output, with the one at it */
    int32_t phase;  /* that position's fraction, in steps of 1 / UP */
    int32_t filled; /* the outputs in the window */
#ifdef SAGA_LAG
    int32_t ended;  /* whether saga_flush was called after the latest sample */
#endif
} stream;

static accumulator recorded(int32_t age, int channel)
{
    return history[(stream.newest + TAPS - age) % TAPS][channel];
}

/* Before its first sample and after its last, the signal continues by reflection through that point. */
static accumulator continued(int32_t age, int channel)
{
    int32_t oldest = stream.held - 1;
    if (age < 0) {
        return 2 * recorded(0, channel) - recorded(-age < oldest ? -age : oldest, channel);
    }
    if (age > oldest) {
        return 2 * recorded(oldest, channel) - recorded(age < 2 * oldest ? 2 * oldest - age : 0, channel);
    }
    return recorded(age, channel);
}

/* Adds one sample at the model's rate to the window. */
static void resample(void)
{
    const int32_t row = stream.phase * PHASES / UP * TAPS, first_age = stream.ahead + TAPS - LOOKAHEAD - 2;
    for (int channel = 0; channel < SAGA_CHANNELS; channel++) {
        accumulator sum = 0;
        for (int32_t tap = 0; tap < TAPS; tap++) {
            sum += filter_weights[row + tap] * continued(first_age - tap, input_sources[channel]);
        }
        input_window[channel * SAGA_LENGTH + stream.filled] = scale_input(sum, channel);
    }
    stream.filled++;
    stream.phase += DOWN;
    stream.ahead -= stream.phase / UP;
    stream.phase %= UP;
}

/* Makes every output that has this many raw samples after it, and runs the model on each window that fills. */
static int advance(int32_t lookahead, saga_output *output)
{
    int result = SAGA_NO_WINDOW;
    while (stream.ahead > lookahead) {
        resample();
        if (stream.filled == SAGA_LENGTH) {
            result = RUN_MODEL(input_window, output);
            stream.filled -= SAGA_STRIDE;
            for (int i = 0; i + SAGA_STRIDE < SAGA_CHANNELS * SAGA_LENGTH; i++) {
                input_window[i] = input_window[i + SAGA_STRIDE];
            }
        }
    }
    return result;
}

int saga_push(const saga_raw *sample, saga_output *output)
{
#ifdef SAGA_LAG
    if (stream.ended) {
        stream.held = stream.ahead = stream.phase = stream.filled = stream.ended = 0;
    }
#endif
    const saga_raw *previous = history[stream.newest];
    stream.newest = (stream.newest + 1) % TAPS;
    stream.held += stream.held < TAPS;
    stream.ahead++;
    saga_raw *row = history[stream.newest];
    for (int channel = 0; channel < SAGA_CHANNELS; channel++) {
        row[channel] = IS_READING(sample[channel]) ? sample[channel] : previous[channel];
    }
#if HAS_MAGNETOMETER
    for (int first = DEVICE_CHANNELS - 3; first < SAGA_CHANNELS; first += DEVICE_CHANNELS) {
        normalise_field(row + first);
    }
#endif
    return advance(LOOKAHEAD, output);
}

int saga_flush(saga_output *output)
{
#ifdef SAGA_LAG
    /* The decoder needs every window, and each raw sample completes at most one. */
    stream.ended = 1;
    while (stream.ahead > 0) {
        int next = advance(stream.ahead - 1, output);
        if (next != SAGA_NO_WINDOW) {
            return next;
        }
    }
#endif
    int result = advance(0, output);
    stream.held = stream.ahead = stream.phase = stream.filled = 0;
    return result;
}
