/** Robust means of many sources' reports, and which sources are bad. Start at the package {@link org.orme}. */
module org.orme {
    exports org.orme;
}
