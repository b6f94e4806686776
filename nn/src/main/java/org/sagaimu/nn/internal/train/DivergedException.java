package org.sagaimu.nn.internal.train;

/** Training met a loss or a gradient that is not a finite number. */
public final class DivergedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    DivergedException(String message) {
        super(message);
    }
}
