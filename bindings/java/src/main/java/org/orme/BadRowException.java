package org.orme;

/** A round or a table was refused because of one row, such as its length or its name. The others may go without it. */
public final class BadRowException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    /** The row's place in the round or the table. */
    private final int row;

    BadRowException(int row, String message) {
        super(message);
        this.row = row;
    }

    /**
     * {@return the row's place in the round or the table, from 0} See {@link Round#names} for a round that was made
     * from a map.
     */
    public int row() { return row; }
}
