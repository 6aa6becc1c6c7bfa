// A long round split over all ranks, against the same round on the first alone. Each has one thread. Ranks that share
// nothing show the most that the machine could give at the time.
#include <orme_mpi.h>
#include <unistd.h>

#include <cstdio>

#include "timing.hpp"

using namespace support;

namespace {

// A barrier that sleeps, so that a waiting rank takes nothing from a working one.
void rest() {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibarrier(MPI_COMM_WORLD, &request);
    for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0;) usleep(2000);
    MPI_Barrier(MPI_COMM_WORLD);
}

}  // namespace

int main(int argc, char** argv) {
    int rank = 0;
    int ranks = 1;
    int level = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    constexpr std::size_t rows = 64;
    constexpr std::size_t dim = std::size_t{1} << 20U;
    const std::size_t first = dim * rank / ranks;
    const std::size_t width = dim * (rank + 1) / ranks - first;
    Random random(1);
    const std::vector<float> round = bench::round_of(rows, dim, 1, 1, random);

    const Client whole(rows);
    const Client shard(rows);
    const Client stranger(rows);
    for (const Client* client : {&whole, &shard, &stranger}) check(orme_set_threads(client->get(), 1));
    check(orme_mpi_attach(shard.get(), MPI_COMM_WORLD));
    std::vector<double> alone;
    std::vector<double> together;
    std::vector<double> apart;
    const auto time_slices = [&](const Client& client) {
        return bench::seconds([&] {
            check(orme_push_strided(client.get(), &round[first], ORME_F32, rows, width, dim, 1, nullptr, nullptr));
            MPI_Barrier(MPI_COMM_WORLD);
        });
    };
    for (int turn = 0; turn < 41; ++turn) {
        alone.push_back(bench::seconds([&] {
            if (rank == 0) check(orme_push_round_f32(whole.get(), round.data(), rows, dim));
        }));
        rest();
        together.push_back(time_slices(shard));
        apart.push_back(time_slices(stranger));
    }
    if (rank == 0) {
        std::printf("%zu x %zu float32: %.0f ms on one rank and %.0f ms on %d, which is %.2f times as fast\n", rows,
                    dim, 1000 * bench::median(alone), 1000 * bench::median(together), ranks,
                    bench::median(alone) / bench::median(together));
        std::printf("Ranks that share nothing are %.2f times as fast\n", bench::median(alone) / bench::median(apart));
    }
    MPI_Finalize();
}
