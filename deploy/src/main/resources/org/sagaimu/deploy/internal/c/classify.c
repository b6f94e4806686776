/* The mean over the steps of the softmax. With one step, p may be the logits themselves. */
static int classify(const float *logits, float *p, int classes, int steps)
{
    int best = 0;
    for (int t = 0; t < steps; t++) {
        float top = logits[t], sum = 0;
        for (int c = 1; c < classes; c++) {
            top = logits[c * steps + t] > top ? logits[c * steps + t] : top;
        }
        for (int c = 0; c < classes; c++) {
            sum += expf(logits[c * steps + t] - top);
        }
        for (int c = 0; c < classes; c++) {
            p[c] = (t > 0 ? p[c] : 0) + expf(logits[c * steps + t] - top) / (sum * (float)steps);
        }
    }
    for (int c = 1; c < classes; c++) {
        best = p[c] > p[best] ? c : best;
    }
    return best;
}
