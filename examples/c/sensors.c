/* Twelve thermometers, of which two have been tampered with: they lean together, a little, to a new side each hour.
 *
 *     cc -std=c99 sensors.c $(pkg-config --cflags --libs orme) -o sensors
 */
#include <orme.h>
#include <stdio.h>
#include <stdlib.h>

enum { SENSORS = 12, TAMPERED = 2, HOURS = 200 };

static void check(orme_status status) {
    if (status == ORME_OK) return;
    fprintf(stderr, "%s: %s\n", orme_status_name(status), orme_last_error());
    exit(EXIT_FAILURE);
}

/* Roughly normal, with deviation 1. */
static double noise(void) {
    static uint64_t state = 1;
    double sum = -6;
    for (int i = 0; i < 12; ++i) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        sum += (double)(state >> 40) / (1 << 24);
    }
    return sum;
}

int main(void) {
    orme_options* options = NULL;
    orme_estimator* estimator = NULL;
    check(orme_options_create(&options));
    check(orme_options_set(options, "epsilon", "0.2"));
    check(orme_create(SENSORS, options, &estimator));
    orme_options_destroy(options);

    double mean_error = 0;
    double orme_error = 0;
    for (int hour = 0; hour < HOURS; ++hour) {
        const double truth = 15 + 5 * noise();
        const double lean = noise() > 0 ? 1.5 : -1.5;
        double readings[SENSORS];
        double mean = 0;
        for (int i = 0; i < SENSORS; ++i) {
            readings[i] = truth + 0.5 * noise() + (i < TAMPERED ? lean : 0);
            mean += readings[i] / SENSORS;
        }
        double estimate = 0;
        check(orme_push_round(estimator, readings, SENSORS, 1));
        check(orme_estimate(estimator, &estimate, 1));
        mean_error += (mean - truth) * (mean - truth) / HOURS;
        orme_error += (estimate - truth) * (estimate - truth) / HOURS;
    }
    printf("mean squared error: plain mean %.3f, orme %.3f\ndistrusted sensors:", mean_error, orme_error);

    double trust[SENSORS];
    check(orme_trust(estimator, trust, SENSORS));
    for (int i = 0; i < SENSORS; ++i) {
        if (trust[i] < 0.5) printf(" %d", i);
    }
    printf("\n");
    orme_destroy(estimator);
    return EXIT_SUCCESS;
}
