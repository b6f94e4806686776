/*
 * Takes window[channel * SAGA_LENGTH + time], at SAGA_RATE_HZ, in the units of saga_channels and in SAGA_AXES.
 * The model standardises it.
 * Writes @OUTPUT@.
 */
int saga_predict(const float *window, float *output);
