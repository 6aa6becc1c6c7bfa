package org.orme;

/** A feed refused a single reading, and goes on without it. */
public final class RefusedReadingException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final Refusal refusal;

    RefusedReadingException(Refusal refusal) {
        super(refusal.sentence());
        this.refusal = refusal;
    }

    /** {@return the reading, and why it was refused} */
    public Refusal refusal() { return refusal; }
}
