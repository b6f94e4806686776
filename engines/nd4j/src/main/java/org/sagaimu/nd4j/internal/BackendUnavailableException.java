package org.sagaimu.nd4j.internal;

/** ND4J cannot run here: its native library does not load or computes wrongly, or its CUDA build finds no device. */
public final class BackendUnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    BackendUnavailableException(String message) {
        super(message);
    }

    BackendUnavailableException(String message, Throwable cause) {
        super(message, cause);
    }
}
