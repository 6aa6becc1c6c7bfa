/* Federated averaging of a model that is split over MPI ranks. Each rank holds one slice of the parameters, for all
 * clients. A fifth of the clients are hostile, and drag the model away from the optimum.
 *
 *     mpicc -std=c99 federated.c $(pkg-config --cflags --libs orme) -o federated
 *     mpirun -n 4 --oversubscribe ./federated
 */
#include <orme_mpi.h>
#include <stdio.h>
#include <stdlib.h>

enum { CLIENTS = 30, HOSTILE = 6, PARAMETERS = 10007, ROUNDS = 20 };

static void check(orme_status status) {
    if (status == ORME_OK) return;
    fprintf(stderr, "%s: %s\n", orme_status_name(status), orme_last_error());
    MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
}

/* From -1 to 1, and the same on whichever rank it is drawn. */
static float noise(uint64_t round, uint64_t client, uint64_t parameter) {
    uint64_t bits = (round * CLIENTS + client) * PARAMETERS + parameter + 1;
    for (int i = 0; i < 3; ++i) bits = (bits ^ bits >> 31) * 0x9E3779B97F4A7C15U;
    return (float)(bits >> 40) / (1 << 23) - 1;
}

/* The optimum has every parameter at 1. */
static float update_of(int round, int client, size_t parameter, float value) {
    return 1 - value + noise(round, client, parameter) - (client < HOSTILE ? 1.0F : 0.0F);
}

/* The mean squared distance of the whole model from the optimum. */
static double loss_of(const float* slice, size_t size) {
    double loss = 0;
    for (size_t i = 0; i < size; ++i) loss += (slice[i] - 1) * (slice[i] - 1) / PARAMETERS;
    MPI_Allreduce(MPI_IN_PLACE, &loss, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    return loss;
}

int main(int argc, char** argv) {
    int level = 0;
    int rank = 0;
    int ranks = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    const size_t first = (size_t)PARAMETERS * rank / ranks;
    const size_t size = (size_t)PARAMETERS * (rank + 1) / ranks - first;

    orme_options* options = NULL;
    orme_estimator* estimator = NULL;
    check(orme_options_create(&options));
    check(orme_options_set(options, "epsilon", "0.2"));
    check(orme_create(CLIENTS, options, &estimator));
    orme_options_destroy(options);
    check(orme_set_threads(estimator, 1)); /* here the ranks share one machine's cores */
    check(orme_mpi_attach(estimator, MPI_COMM_WORLD));

    float* memory = calloc((CLIENTS + 3) * size, sizeof(float));
    if (memory == NULL) return MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    float* robust = memory;
    float* plain = memory + size;
    float* step = memory + 2 * size;
    float* updates = memory + 3 * size;
    for (int round = 0; round < ROUNDS; ++round) {
        for (size_t i = 0; i < size; ++i) {
            float mean = 0;
            for (int client = 0; client < CLIENTS; ++client) {
                updates[client * size + i] = update_of(round, client, first + i, robust[i]);
                mean += update_of(round, client, first + i, plain[i]) / CLIENTS;
            }
            plain[i] += mean / 2;
        }
        check(orme_push_round_f32(estimator, updates, CLIENTS, size));
        check(orme_estimate_f32(estimator, step, size));
        for (size_t i = 0; i < size; ++i) robust[i] += step[i] / 2;
    }

    const double plain_loss = loss_of(plain, size);
    const double robust_loss = loss_of(robust, size);
    double trust[CLIENTS];
    check(orme_trust(estimator, trust, CLIENTS));
    if (rank == 0) {
        printf("loss on %d ranks: plain mean %.4f, orme %.4f\ndistrusted clients:", ranks, plain_loss, robust_loss);
        for (int client = 0; client < CLIENTS; ++client) {
            if (trust[client] < 0.5) printf(" %d", client);
        }
        printf("\n");
    }
    free(memory);
    orme_destroy(estimator);
    MPI_Finalize();
    return EXIT_SUCCESS;
}
