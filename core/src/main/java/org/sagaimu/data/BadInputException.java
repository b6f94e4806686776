package org.sagaimu.data;

/**
 * A file, setting or call that Saga cannot use. The message says where the fault is, what it is and how to mend it.
 */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /**
     * Describes a refusal.
     *
     * @param place the file (with its line, where there is one) or the setting at fault
     * @param cause what is wrong, as a clause without a full stop
     * @param remedy what to do about it, as a sentence without a full stop
     */
    public BadInputException(String place, String cause, String remedy) {
        super(place + ": " + cause + ". " + remedy + ".");
    }
}
