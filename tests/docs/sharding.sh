#!/usr/bin/env bash
# Runs the commands and the C fragment of docs/sharding.md against an installed orme.
# Usage: tests/docs/sharding.sh BUILD_DIR
# shellcheck source=tests/docs/clone.sh
source "$(dirname "${BASH_SOURCE[0]}")/clone.sh"
quietly cmake --install "$build" --prefix "$prefix"

follow docs/sharding.md
printed "distrusted clients: 0 1 2 3 4 5"

# The last client lies only in the first rank's slice, and so the second rank can distrust it only if they are joined.
blocks_of docs/sharding.md c >fragment
cat >fragment.c <<END
$(grep '^#include' fragment)

int main(void) {
    enum { clients = 5, slice_dim = 1 };
    float slice[clients] = {1, 2, 3, 4, 2.5F}, slice_mean[slice_dim] = {0};
    double trust[clients];
    int rank;
    orme_options* options = NULL;
    orme_estimator* estimator = NULL;
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    if (rank == 0) slice[clients - 1] = 1000;
$(grep -v '^#include' fragment)
    const int failed = orme_trust(estimator, trust, clients) || trust[clients - 1] > 0.5 || slice_mean[0] != 2.5F;
    orme_destroy(estimator);
    MPI_Finalize();
    return failed;
}
END
read -ra flags < <(pkg-config --cflags --libs orme)
mpicc -std=c99 -Wall -Werror fragment.c "${flags[@]}" -o fragment-program
scripts/mpirun-local 2 ./fragment-program || fail "the fragment of docs/sharding.md does not join the ranks"
