/* The logits as Saga's simulator computes them, bit for bit. They last until the next call. */
const saga_value *saga_logits(const float *window);
