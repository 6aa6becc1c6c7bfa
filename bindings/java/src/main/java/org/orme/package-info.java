/**
 * Online robust mean estimation: many sources each send a vector every round, and up to a share epsilon of them lie.
 * An {@link org.orme.Estimator} gives each round's honest mean at once, and remembers who leant together.
 */
package org.orme;
