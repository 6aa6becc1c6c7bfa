package org.orme;

/** A round was refused because of one row: its length, its name or its weight. The others may be pushed without it. */
public final class BadRowException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    /** The row's place in the round. */
    private final int row;

    BadRowException(int row, String message) {
        super(message);
        this.row = row;
    }

    /** {@return the row's place in the round, from 0} See {@link Round#names} for a round that was made from a map. */
    public int row() { return row; }
}
