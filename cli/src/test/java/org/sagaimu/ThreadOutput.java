package org.sagaimu;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import java.util.function.IntSupplier;

/** A standard stream that a thread, with those that it starts, can redirect. Test classes run side by side. */
final class ThreadOutput extends PrintStream {
    private static final ThreadOutput OUT = new ThreadOutput(target(System.out));
    private static final ThreadOutput ERR = new ThreadOutput(target(System.err));

    static {
        System.setOut(OUT);
        System.setErr(ERR);
    }

    private final ThreadLocal<PrintStream> target;

    private ThreadOutput(ThreadLocal<PrintStream> target) {
        super(OutputStream.nullOutputStream(), true, UTF_8);
        this.target = target;
    }

    private static ThreadLocal<PrintStream> target(PrintStream usual) {
        return new InheritableThreadLocal<>() {
            @Override
            protected PrintStream initialValue() {
                return usual;
            }
        };
    }

    /** Runs a command whose standard output and error go to these streams, and returns its exit code. */
    static int redirected(OutputStream out, OutputStream err, IntSupplier command) {
        OUT.target.set(new PrintStream(out, true, UTF_8));
        ERR.target.set(new PrintStream(err, true, UTF_8));
        try {
            return command.getAsInt();
        } finally {
            OUT.target.remove();
            ERR.target.remove();
        }
    }

    @Override
    public void write(int value) {
        target.get().write(value);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        target.get().write(bytes, offset, length);
    }

    @Override
    public boolean checkError() {
        return target.get().checkError();
    }
}
