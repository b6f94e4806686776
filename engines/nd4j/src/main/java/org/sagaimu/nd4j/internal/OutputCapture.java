package org.sagaimu.nd4j.internal;

import java.io.PrintStream;
import java.util.function.Consumer;

/** Catches what ND4J prints past its logger: a line for each operator it differentiates, and stack traces. */
final class OutputCapture extends PrintStream {
    private final Thread muted = Thread.currentThread();
    private final PrintStream original;
    private final Consumer<String> listener;

    private OutputCapture(PrintStream original, Consumer<String> listener) {
        super(original, true);
        this.original = original;
        this.listener = listener;
    }

    /** Sends the lines that {@code work} prints to the listener. Those of other threads still get through. */
    static synchronized void divert(Runnable work, Consumer<String> listener) {
        PrintStream out = System.out;
        PrintStream err = System.err;
        System.setOut(new OutputCapture(out, listener));
        System.setErr(new OutputCapture(err, listener));
        try {
            work.run();
        } finally {
            System.setOut(out);
            System.setErr(err);
        }
    }

    @Override
    public void println(Object line) {
        println(String.valueOf(line));
    }

    @Override
    public void println(String line) {
        if (Thread.currentThread().equals(muted)) {
            listener.accept(line);
        } else {
            original.println(line);
        }
    }
}
