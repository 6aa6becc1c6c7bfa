package org.orme;

import java.io.Serializable;
import java.util.StringJoiner;

/** A bound on how far sound values stray from their mean, in units of the scale. */
public final class Tail implements Serializable {
    private static final long serialVersionUID = 1;

    private final String bound;
    private final String moments;

    private Tail(String bound, String moments) {
        this.bound = bound;
        this.moments = moments;
    }

    /** {@return the default: tails no heavier than a normal distribution's} */
    public static Tail subgaussian() { return new Tail("subgaussian", null); }

    /**
     * {@return the bound that follows from bounded moments}
     *
     * @param count how many are bounded; 2 is bounded covariance, which only {@link Method#FILTER} takes
     */
    public static Tail moments(double count) { return new Tail("moments", Double.toString(count)); }

    /**
     * {@return any bound, for {@link Method#NONPARAMETRIC} and {@link Method#BLOCK}}
     *
     * @param distances from the mean, rising
     * @param chances for each distance, the greatest chance that a sound value strays further; never rising
     */
    public static Tail points(double[] distances, double[] chances) {
        if (distances.length != chances.length) {
            throw new IllegalArgumentException(
                "the tail has " + distances.length + " distances, but " + chances.length + " chances");
        }
        var points = new StringJoiner(",");
        for (int i = 0; i < distances.length; i++) {
            points.add(distances[i] + ":" + chances[i]);
        }
        return new Tail(points.toString(), null);
    }

    void putInto(Options options) {
        options.set("tail", bound);
        options.setOrRemove("moments", moments);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Tail && toString().equals(other.toString());
    }

    @Override
    public int hashCode() {
        return toString().hashCode();
    }

    @Override
    public String toString() {
        return moments == null ? bound : moments + " " + bound;
    }
}
