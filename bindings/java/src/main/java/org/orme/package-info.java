/**
 * Many sources report on the same thing, and some are broken or lie. There is a class for each of three jobs.
 *
 * <ul>
 *   <li>A {@link org.orme.Review} takes a whole table, and says which sources are bad, how, and since when.
 *   <li>A {@link org.orme.Feed} takes timed readings, and hands back estimates and alerts.
 *   <li>An {@link org.orme.Estimator} takes one round at a time, such as the updates of federated clients.
 * </ul>
 *
 * @serial exclude
 */
package org.orme;
