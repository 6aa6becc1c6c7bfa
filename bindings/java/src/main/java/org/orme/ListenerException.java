package org.orme;

import java.util.List;

/**
 * A feed's listener threw the exception that is this one's cause; later ones are suppressed. The call on the feed has
 * taken effect, and every listener has been given every round and alert.
 */
public final class ListenerException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** What the call would have returned. */
    private final Refusal[] refusals;

    ListenerException(List<Exception> failures, List<Refusal> refusals) {
        super("a listener of the feed threw " + failures.get(0), failures.get(0));
        failures.stream().skip(1).forEach(this::addSuppressed);
        this.refusals = refusals.toArray(new Refusal[0]);
    }

    /** {@return the readings that the call refused} */
    public List<Refusal> refusals() { return List.of(refusals); }
}
