#define SAGA_INPUT_RATE_HZ @RATE@
#define SAGA_INPUT_AXES @AXES@ /* empty for those of the training data */
#define SAGA_NO_WINDOW (-1)

typedef @RAW@ saga_raw;
typedef @OUTPUT_TYPE@ saga_output;

/*
 * Takes the sensor's next sample: @INPUT@.
 * Its SAGA_CHANNELS values are in the order of saga_channels. Push them at an even rate, and do not filter them.
 * Returns SAGA_NO_WINDOW until a window is complete. That call runs the model, so do not push from an interrupt.
 * It writes @OUTPUT@.
 */
int saga_push(const saga_raw *sample, saga_output *output);

/*
 * Call this at a gap in the samples, and when they end. The next sample starts a new window.
 * If a window was only waiting for the filter's look-ahead, this completes it and returns as saga_push does.
 */
#ifdef SAGA_LAG
/* Several of this model's windows can be waiting. Each call completes the next, so call it until none is left. */
#endif
int saga_flush(saga_output *output);
