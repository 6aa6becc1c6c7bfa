/* Prints the best time, in milliseconds, to push a round of 64 x 2^20 floats and read its estimate. */
#include <math.h>
#include <orme.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { SOURCES = 64, LIARS = 6, DIM = 1 << 20, ROUNDS = 20 };

static float reports[(size_t)SOURCES * DIM];
static double estimate[DIM];

static double milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

int main(void) {
    uint64_t state = 1;
    for (int i = 0; i < SOURCES * DIM; ++i) {
        state = state * 48271 % 2147483647;
        reports[i] = (float)state / 2147483647.0F + (i < LIARS * DIM ? 1.0F : 0.0F);
    }
    orme_estimator* estimator = NULL;
    orme_status status = orme_create(SOURCES, NULL, &estimator);
    double best = INFINITY;
    for (int round = 0; round < ROUNDS && status == ORME_OK; ++round) {
        const double start = milliseconds();
        status = orme_push_round_f32(estimator, reports, SOURCES, DIM);
        if (status == ORME_OK) status = orme_estimate(estimator, estimate, DIM);
        best = fmin(best, milliseconds() - start);
    }
    orme_destroy(estimator);
    if (status != ORME_OK) {
        fprintf(stderr, "%s\n", orme_last_error());
        return EXIT_FAILURE;
    }
    printf("C %f\n", best);
    return EXIT_SUCCESS;
}
