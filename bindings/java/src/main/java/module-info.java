/** Online robust mean estimation. Start at {@link org.orme.Estimator}. */
module org.orme {
    exports org.orme;
}
