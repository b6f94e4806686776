typedef float accumulator, window_value;
#define RUN_MODEL saga_predict
#define IS_READING(value) isfinite(value)

static float scale_input(float sum, int channel)
{
    return sum * input_gains[channel];
}

#if HAS_MAGNETOMETER
static void normalise_field(float *field)
{
    float norm = sqrtf(field[0] * field[0] + field[1] * field[1] + field[2] * field[2]);
    for (int axis = 0; axis < 3 && norm > 0; axis++) {
        field[axis] /= norm;
    }
}
#endif
