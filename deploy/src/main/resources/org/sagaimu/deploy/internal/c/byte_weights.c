/* Weights in 8 bits, with a scale for each row. */
typedef struct {
    const int8_t *values;
    const float *scales;
} matrix;
#define VALUES(m) ((m).values)
#define ROW_SCALE(m, row) ((m).scales[row])
