#define SAGA_LAG @LAG@ /* windows, or @SECONDS@ s, by which saga_decode is behind */
#ifndef SAGA_NO_WINDOW
#define SAGA_NO_WINDOW (-1)
#endif

/*
 * Decodes the timeline, as saga predict does. Give it the output of every window, with SAGA_STRIDE samples from one
 * window to the next. Returns the class at the middle of the window that came SAGA_LAG windows before this one, or
 * SAGA_NO_WINDOW while there is none.
 */
int saga_decode(const @TYPE@ *output);

/*
 * At a gap in the samples, and when they end, call this until it returns SAGA_NO_WINDOW. Each call returns the class of
 * the oldest window that was undecided. The next window then starts a new timeline.
 */
int saga_decode_flush(void);
