// The time and memory of a round of `adaptive`, beside rules without memory. Arguments name the rows to run.
#include <sys/resource.h>

#include <array>
#include <cstdio>
#include <string>
#include <tuple>

#include "speed/baselines.hpp"
#include "support/heap.hpp"
#include "timing.hpp"

using namespace support;

namespace {

struct Shape {
    const char* name;
    std::size_t rows;
    std::size_t dim;
    double attack;
    double density;
    std::size_t warm;   // rounds before the clock starts
    std::size_t timed;  // and after
};

const std::vector<Shape> kShapes = {
    {"wide", 64, 1U << 20U, 1, 1, 2, 15},          {"wide-tenth", 64, (1U << 20U) / 10, 1, 1, 2, 15},
    {"wide-sparse", 64, 1U << 20U, 1, 0.3, 2, 15}, {"square", 500, 20000, 1, 1, 3, 15},
    {"tall-clean", 100000, 1, 0, 1, 520, 40},      {"tall-attacked", 100000, 1, 1, 1, 520, 40},
    {"tall-tenth", 10000, 1, 1, 1, 520, 40},       {"small", 30, 1, 2, 1, 600, 600},
    {"small-late", 30, 1, 2, 1, 6000, 600},
};

void measure(const Shape& shape) {
    Random random(1);
    const std::size_t end = shape.warm + 2 * shape.timed;
    // Wide rounds take turns, as three of them already dwarf any cache.
    std::vector<std::vector<float>> rounds(shape.dim > 1 ? 3 : end);
    for (auto& round : rounds) round = bench::round_of(shape.rows, shape.dim, shape.attack, shape.density, random);
    const auto round = [&](std::size_t i) -> const std::vector<float>& { return rounds[i % rounds.size()]; };
    std::vector<double> out(shape.dim);

    const std::size_t held_before = heap::live_bytes();
    heap::reset_peak();
    const Client client(shape.rows);
    const auto push = [&](std::size_t i) {
        check(orme_push_round_f32(client.get(), round(i).data(), shape.rows, shape.dim));
        check(orme_estimate(client.get(), out.data(), shape.dim));
    };
    for (std::size_t i = 0; i < shape.warm; ++i) push(i);
    const auto peak = static_cast<double>(heap::peak_bytes() - held_before);

    // The rules take turns, so that a busy spell on the machine cannot fall on one alone.
    std::array<std::vector<double>, 5> times;
    for (std::size_t i = shape.warm; i < end; i += 2) {
        for (const std::size_t threads : {0, 1}) {
            check(orme_set_threads(client.get(), threads));
            times[threads].push_back(bench::seconds([&] { push(i + threads); }));
        }
        times[2].push_back(
            bench::seconds([&] { bench::trimmed_mean(round(i), shape.rows, (shape.rows - 1) / 2, out); }));
        times[3].push_back(
            bench::seconds([&] { bench::trimmed_mean(round(i + 1), shape.rows, shape.rows / 10, out); }));
        times[4].push_back(bench::seconds([&] { out[0] = bench::read_all(round(i)); }));
    }
    const auto [ours, alone, median, trimmed, read] =
        std::apply([](const auto&... each) { return std::array{bench::median(each)...}; }, times);
    const bool wide = shape.dim > 1;
    std::printf("| %s | %zu x %zu | %.3g | %.3g | %.3g | %.3g | %.2f | %.1f %s |\n", shape.name, shape.rows, shape.dim,
                1000 * ours, ours / median, ours / trimmed, ours / read, alone / ours,
                peak / static_cast<double>(wide ? shape.dim : 512 * shape.rows), wide ? "a coordinate" : "a value");
    std::fflush(stdout);
}

}  // namespace

int main(int argc, char** argv) {
    std::printf("Instruction set: %s\n\n", orme_instruction_set());
    std::printf("| Round | Shape | ms | / median | / trimmed mean | / one read | Gain from threads | Peak bytes |\n");
    std::printf("| --- | --- | --- | --- | --- | --- | --- | --- |\n");
    for (const Shape& shape : kShapes) {
        if (argc == 1 || std::find(argv + 1, argv + argc, std::string(shape.name)) != argv + argc) measure(shape);
    }
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    std::printf("\nPeak resident memory, with the input: %ld MiB\n", usage.ru_maxrss / 1024);
}
