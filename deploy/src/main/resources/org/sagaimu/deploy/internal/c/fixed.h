typedef int@BITS@_t saga_value;
#define SAGA_LOGIT_FRACTION @FRACTION@ /* the fractional bits of a logit */

/* The logits as Saga's simulator computes them, bit for bit. They last until the next call. */
const saga_value *saga_logits(const float *window);
