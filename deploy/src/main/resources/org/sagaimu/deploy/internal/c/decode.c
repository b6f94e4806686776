@PENALTY@
/* A semi-Markov Viterbi decoder with a fixed lag. A row is one window's score for each class. */
#define ROWS (SAGA_LAG + 1)

static struct {
    int16_t scores[ROWS][SAGA_OUTPUTS]; /* of the undecided rows, as a ring */

    /* The recursion's state at a row, by class. */
    int32_t sums[SAGA_OUTPUTS];        /* the class's scores from that row on, summed */
    int32_t values[SAGA_OUTPUTS];      /* the best score from there, after a bout of the class that is free to end */
    int32_t entering[SAGA_OUTPUTS];    /* the same, if a bout of the class starts there */
    int32_t gains[ROWS][SAGA_OUTPUTS]; /* the values less the sums, for each later row */

    int32_t oldest;  /* the first undecided row's place in the ring */
    int32_t held;    /* the undecided rows */
    int32_t started; /* whether a row of this timeline has been decided */
    int32_t current; /* the latest such row's class */
    int32_t owed;    /* how many more rows its bout must last */
} decoder;

static int32_t larger(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

/* Takes the recursion back to this row. A change costs the smaller of its classes' costs, so two maxima find the best. */
static void step_back(int32_t row)
{
    const int16_t *scores = decoder.scores[(decoder.oldest + row) % ROWS];
    int32_t entry = INT32_MIN, paid_entry = INT32_MIN;
    for (int c = 0; c < SAGA_OUTPUTS; c++) {
        const int32_t end = row + bout_min_rows[c];
        decoder.sums[c] += scores[c];
        decoder.values[c] += scores[c];
        decoder.entering[c] = decoder.sums[c] + (end < decoder.held ? decoder.gains[end][c] : 0);
        entry = larger(entry, decoder.entering[c]);
        paid_entry = larger(paid_entry, decoder.entering[c] - change_costs[c]);
    }
    /* At the oldest row, choose_class weighs the changes itself. */
    for (int c = 0; c < SAGA_OUTPUTS && row > 0; c++) {
        decoder.values[c] = larger(decoder.values[c], larger(entry - change_costs[c], paid_entry));
        decoder.gains[row][c] = decoder.values[c] - decoder.sums[c];
    }
}

/* The oldest row's class on the best timeline. The recursion runs backward, so it needs no traceback. */
static int choose_class(void)
{
    for (int c = 0; c < SAGA_OUTPUTS; c++) {
        decoder.sums[c] = decoder.values[c] = 0;
    }
    for (int32_t row = decoder.held - 1; row >= 0; row--) {
        step_back(row);
    }
    const int32_t leaving = change_costs[decoder.current];
    int best = (int)decoder.current;
    int32_t best_value = decoder.values[best];
    for (int c = 0; c < SAGA_OUTPUTS; c++) {
        const int32_t value = decoder.started ? decoder.entering[c] + larger(-leaving, -change_costs[c]) : decoder.values[c];
        if (value > best_value) {
            best = c;
            best_value = value;
        }
    }
    return best;
}

static int decide_oldest(void)
{
    if (decoder.owed > 0) {
        decoder.owed--;
    } else {
        const int best = choose_class();
        decoder.owed = decoder.started && best != decoder.current ? bout_min_rows[best] - 1 : 0;
        decoder.current = best;
        decoder.started = 1;
    }
    const int decided = (int)decoder.current;
    decoder.oldest = (decoder.oldest + 1) % ROWS;
    if (--decoder.held == 0) {
        decoder.started = decoder.current = decoder.owed = 0;
    }
    return decided;
}

int saga_decode(const @TYPE@ *output)
{
    int16_t *scores = decoder.scores[(decoder.oldest + decoder.held++) % ROWS];
    @TYPE@ best = output[0];
    for (int c = 1; c < SAGA_OUTPUTS; c++) {
        best = output[c] > best ? output[c] : best;
    }
    for (int c = 0; c < SAGA_OUTPUTS; c++) {
        scores[c] = (int16_t)(class_biases[c] - penalty(best, output[c]));
    }
    return decoder.held == ROWS ? decide_oldest() : SAGA_NO_WINDOW;
}

int saga_decode_flush(void)
{
    return decoder.held > 0 ? decide_oldest() : SAGA_NO_WINDOW;
}
