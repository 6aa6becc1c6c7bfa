// Every rank runs every test. None uses REQUIRE, as a rank that left early would hang the others.
#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>
#include <orme_mpi.h>

#include "support/methods.hpp"

using namespace support;

namespace {

int rank = 0;
int ranks = 1;

// Uneven: later ranks hold more.
std::size_t edge_of(int at, std::size_t dim) { return dim * at * at / (ranks * ranks); }

Client attached(std::size_t sources, const OptionList& options) {
    Client client(sources, options);
    check(orme_set_threads(client.get(), 1));
    check(orme_mpi_attach(client.get(), MPI_COMM_WORLD));
    return client;
}

}  // namespace

TEST_CASE("the ranks match one process, with missing values and ties") {
    for (const MethodCase& method : rating_methods()) {
        for (const auto& [rows, dim] : {std::pair<std::size_t, std::size_t>{40, 700}, {150, 9}}) {
            Random random(1);
            const Client whole(rows, method.options());
            check(orme_set_threads(whole.get(), 1));
            const Client shard = attached(rows, method.options());
            const std::size_t first = edge_of(rank, dim);
            const std::size_t width = edge_of(rank + 1, dim) - first;
            for (int round = 0; round < 20; ++round) {
                Table table = method.round(random, rows, dim);
                for (std::size_t i = 0; i < table.values.size(); ++i)
                    table.values[i] *= i % dim % 3 == 1 && random.chance(0.7) ? 0 : 1;
                CHECK(largest_gap(shard.push(slice_of(table, first, width)), part_of(whole.push(table), first, width)) <
                      1e-4);
            }
            CHECK(largest_gap(shard.trust(), whole.trust()) < 1e-4);
        }
    }
}

TEST_CASE("if one rank rejects its round, all do, and all go on") {
    const Client shard = attached(20, {});
    const Table table = Random(2).round(20, 5, 2, 4);
    shard.push(table);
    const Bytes before = shard.save();
    CHECK(shard.try_push(rank == ranks - 1 ? Table(19, 5) : table) == ORME_ERROR_SHAPE);
    CHECK(error_mentions(rank == ranks - 1 ? "19 rows" : "another shard"));
    CHECK(shard.save() == before);
    CHECK(shard.try_push(table) == ORME_OK);
}

int main(int argc, char** argv) {
    int level = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    const int failed = doctest::Context(argc, argv).run();
    MPI_Finalize();
    return failed;
}
