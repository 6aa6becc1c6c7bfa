// The time and memory of a round, beside rules without memory. Arguments name the rows to run.
#include <sys/resource.h>

#include <algorithm>
#include <cstdio>
#include <string>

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
    OptionList options{};
};

// Narrow rounds are timed over two epochs of the window, so that the occasional full solve is paid for.
// clang-format off
const std::vector<Shape> kShapes = {
    {"long", 64, 1U << 20U, 1, 1, 2, 15},
    {"long-tenth", 64, (1U << 20U) / 10, 1, 1, 2, 15},
    {"long-sparse", 64, 1U << 20U, 1, 0.3, 2, 15},
    {"long-noise", 64, 1U << 20U, 1, 1, 2, 15, {{"calibrate", "noise"}}},
    {"long-offset", 64, 1U << 20U, 1, 1, 2, 5, {{"calibrate", "offset"}}},
    {"long-reports", 64, 1U << 20U, 1, 1, 2, 15, {{"combine", "reports"}}},
    {"long-diverse", 64, 1U << 20U, 1, 1, 2, 15, {{"method", "diverse"}}},
    {"square", 500, 20000, 1, 1, 3, 15},
    {"tall-clean", 100000, 1, 0, 1, 520, 128},
    {"tall-attacked", 100000, 1, 1, 1, 520, 128},
    {"tall-tenth", 10000, 1, 1, 1, 520, 128},
    {"medium", 200, 3, 1, 1, 600, 640},
    {"small", 30, 1, 2, 1, 600, 640},
    {"small-health", 30, 1, 2, 1, 600, 640, {{"health", "true"}}},
    {"small-late", 30, 1, 2, 1, 6000, 640},
    {"tiny", 5, 1, 0, 1, 600, 640},
};
// clang-format on

double mean_of(const std::vector<double>& times) {
    return std::accumulate(times.begin(), times.end(), 0.0) / static_cast<double>(times.size());
}

void measure(const Shape& shape) {
    Random random(1);
    const std::size_t end = shape.warm + shape.timed;
    const bool is_long = shape.dim > 100;
    // Long rounds take turns, as three of them already dwarf any cache.
    std::vector<std::vector<float>> rounds(is_long ? 3 : end);
    for (auto& round : rounds) round = bench::round_of(shape.rows, shape.dim, shape.attack, shape.density, random);
    const auto round = [&](std::size_t i) -> const std::vector<float>& { return rounds[i % rounds.size()]; };
    std::vector<double> out(shape.dim);

    const std::size_t held_before = heap::live_bytes();
    heap::reset_peak();
    const Client client(shape.rows, shape.options);
    const auto push = [&](const Client& to, std::size_t i) {
        check(orme_push_round_f32(to.get(), round(i).data(), shape.rows, shape.dim));
        check(orme_estimate(to.get(), out.data(), shape.dim));
    };
    for (std::size_t i = 0; i + 1 < shape.warm; ++i) push(client, i);
    const auto peak = static_cast<double>(heap::peak_bytes() - held_before);
    const Client alone = client.clone();
    check(orme_set_threads(alone.get(), 1));
    for (const Client* each : {&client, &alone}) push(*each, shape.warm - 1);

    // The rules take turns, so that a busy spell on the machine cannot fall on one alone.
    std::vector<double> ours;
    std::vector<double> one_thread;
    std::vector<double> median;
    std::vector<double> read;
    for (std::size_t i = shape.warm; i < end; ++i) {
        ours.push_back(bench::seconds([&] { push(client, i); }));
        one_thread.push_back(bench::seconds([&] { push(alone, i); }));
        median.push_back(bench::seconds([&] { bench::trimmed_mean(round(i), shape.rows, (shape.rows - 1) / 2, out); }));
        read.push_back(bench::seconds([&] { out[0] = bench::read_all(round(i)); }));
    }
    const double mean = mean_of(ours);
    std::printf("| %s | %zu x %zu | %.3g | %.3g | %.3g | %.3g | %.2f | %.1f %s |\n", shape.name, shape.rows, shape.dim,
                1000 * mean, 1000 * std::ranges::max(ours), mean / bench::median(median), mean / bench::median(read),
                mean_of(one_thread) / mean,
                peak / static_cast<double>(is_long ? shape.dim : 512 * shape.rows * shape.dim),
                is_long ? "a coordinate" : "a value");
    std::fflush(stdout);
}

}  // namespace

int main(int argc, char** argv) {
    std::printf("Instruction set: %s\n\n", orme_instruction_set());
    std::printf("| Round | Shape | Mean ms | Worst ms | / median | / one read | Gain from threads | Peak bytes |\n");
    std::printf("| --- | --- | --- | --- | --- | --- | --- | --- |\n");
    for (const Shape& shape : kShapes) {
        if (argc == 1 || std::find(argv + 1, argv + argc, std::string(shape.name)) != argv + argc) measure(shape);
    }
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    std::printf("\nPeak resident memory, with the input: %ld MiB\n", usage.ru_maxrss / 1024);
}
