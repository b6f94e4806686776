typedef int64_t accumulator;
typedef saga_value window_value;
#define RUN_MODEL run_model
#define IS_READING(value) 1

/* Applies the unit, the sign and the model's standardisation, then rounds and saturates. */
static saga_value scale_input(int64_t sum, int channel)
{
    const int shift = input_shifts[channel];
    int64_t value = ((sum - input_offsets[channel]) * input_multipliers[channel] + ((int64_t)1 << shift >> 1)) >> shift;
    return (saga_value)(value < VALUE_MIN ? VALUE_MIN : value > VALUE_MAX ? VALUE_MAX : value);
}

#if HAS_MAGNETOMETER
/* Scales the field to a length of 2^14. A weak field is doubled until its whole square root is precise. */
static void normalise_field(int16_t *field)
{
    uint32_t squares = 0, norm = 0;
    int32_t scale = 1 << 14;
    for (int axis = 0; axis < 3; axis++) {
        squares += (uint32_t)((int32_t)field[axis] * field[axis]);
    }
    for (; squares > 0 && squares < UINT32_C(1) << 28; squares *= 4) {
        scale *= 2;
    }
    for (uint32_t bit = UINT32_C(1) << 15; bit > 0; bit /= 2) {
        norm += (norm + bit) * (norm + bit) <= squares ? bit : 0;
    }
    for (int axis = 0; axis < 3 && norm > 0; axis++) {
        field[axis] = (int16_t)(field[axis] * scale / (int32_t)norm);
    }
}
#endif
