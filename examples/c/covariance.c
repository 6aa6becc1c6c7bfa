/* Estimates a covariance matrix online. Each round, each of 40 sources sends the covariance of its own few samples of
 * three variables. Four of them lie: they claim that the first two variables move against each other. With
 * combine=reports the estimate is a weighted mean of whole matrices, so it is itself a covariance matrix. */
#include <orme.h>
#include <stdint.h>
#include <stdio.h>

enum { SOURCES = 40, LIARS = 4, SAMPLES = 12, ROUNDS = 200, SIZE = 3 };

/* Close to normal, with variance 1. */
static double noise(void) {
    static uint64_t state = 1;
    double sum = -6;
    for (int i = 0; i < 12; ++i) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        sum += (double)(state >> 40U) / (1U << 24U);
    }
    return sum;
}

/* The variances are 1, and the first two variables have this correlation. */
static void measure(double correlation, double matrix[SIZE * SIZE]) {
    for (int i = 0; i < SIZE * SIZE; ++i) matrix[i] = 0;
    for (int sample = 0; sample < SAMPLES; ++sample) {
        double x[SIZE] = {noise(), noise(), noise()};
        x[1] = correlation * x[0] + 0.6 * x[1];
        for (int i = 0; i < SIZE * SIZE; ++i) matrix[i] += x[i / SIZE] * x[i % SIZE] / SAMPLES;
    }
}

int main(void) {
    orme_options* options = NULL;
    orme_estimator* estimator = NULL;
    orme_status status = orme_options_create(&options);
    if (status == ORME_OK) status = orme_options_set(options, "combine", "reports");
    if (status == ORME_OK) status = orme_create(SOURCES, options, &estimator);
    orme_options_destroy(options);

    double reports[SOURCES][SIZE * SIZE];
    double estimate[SIZE * SIZE];
    double running[SIZE * SIZE] = {0}; /* the mean of the rounds' estimates */
    const size_t values = sizeof estimate / sizeof *estimate;
    for (int round = 0; round < ROUNDS && status == ORME_OK; ++round) {
        for (int source = 0; source < SOURCES; ++source) measure(source < LIARS ? -0.8 : 0.8, reports[source]);
        status = orme_push_round(estimator, &reports[0][0], SOURCES, values);
        if (status == ORME_OK) status = orme_estimate(estimator, estimate, values);
        for (size_t i = 0; i < values && status == ORME_OK; ++i) running[i] += (estimate[i] - running[i]) / (round + 1);
    }
    orme_destroy(estimator);
    if (status != ORME_OK) {
        fprintf(stderr, "%s\n", orme_last_error());
        return 1;
    }
    for (int i = 0; i < SIZE * SIZE; ++i) printf("%6.2f%s", running[i], i % SIZE == SIZE - 1 ? "\n" : "");
    printf("covariance of the first two: %.1f (the truth is 0.8, and the plain mean tends to 0.64)\n", running[1]);
    return 0;
}
