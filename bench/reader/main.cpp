// Reads a panel as `orme estimate` does, both passes, and estimates nothing. bench/reader/run times it.
#include <cstdio>
#include <exception>

#include "read/reader.hpp"

int main(int argc, char** argv) {
    using namespace orme::cli;
    if (argc != 2) {
        std::fputs("Usage: bench_reader FILE\n", stderr);
        return 2;
    }
    try {
        Input input = Input::open(argv[1]);
        const ReadOptions options;
        std::size_t reports = 0;
        RoundReader(input, options).read([&](const Round& round) { reports += round.names.size(); });
        std::printf("%zu\n", reports);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
