// What threads cost or gain, on an idle machine and with a busy process on every core. Arguments name the rows to run.
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <string>
#include <thread>

#include "timing.hpp"

using namespace support;

namespace {

struct Shape {
    const char* name;
    std::size_t rows;
    std::size_t dim;
    std::size_t warm;  // rounds that fill the window
};

const std::vector<Shape> kShapes = {
    {"tall", 10000, 1, 150}, {"panel", 2000, 8, 70},   {"mid", 200, 400, 20},
    {"narrow", 16, 8192, 4}, {"square", 500, 4000, 4}, {"long", 64, 100000, 2},
};
constexpr double kSecondsForATurn = 0.25;
constexpr int kTurns = 5;

// A process for each core, that spins until this ends.
class Load {
public:
    Load() : children_(std::thread::hardware_concurrency()) {
        const pid_t parent = getpid();
        for (pid_t& child : children_) {
            child = fork();
            if (child != 0) continue;
            while (getppid() == parent) {
            }
            _exit(0);
        }
    }
    Load(const Load&) = delete;
    Load& operator=(const Load&) = delete;
    ~Load() {
        for (const pid_t child : children_) {
            if (child > 0) kill(child, SIGKILL);
        }
    }

private:
    std::vector<pid_t> children_;
};

// The mean seconds for a round, with the default threads and with one. A median would hide the rounds that stall.
// Two copies take turns on the same rounds, so that both do the same work.
std::array<double, 2> time_rounds(const Client& warm, const Shape& shape,
                                  const std::vector<std::vector<float>>& rounds) {
    const std::array<Client, 2> clients = {warm.clone(), warm.clone()};
    check(orme_set_threads(clients[1].get(), 1));
    const auto push = [&](std::size_t threads, std::size_t i) {
        check(orme_push_round_f32(clients[threads].get(), rounds[i % rounds.size()].data(), shape.rows, shape.dim));
    };
    push(0, 0);
    push(1, 0);
    std::array<double, 2> total{};
    std::size_t first = 1;
    for (int turn = 1; turn <= kTurns; ++turn) {
        std::size_t end = first;
        while (end == first || total[1] < turn * kSecondsForATurn) total[1] += bench::seconds([&] { push(1, end++); });
        for (; first < end; ++first) total[0] += bench::seconds([&] { push(0, first); });
    }
    return {total[0] / static_cast<double>(first - 1), total[1] / static_cast<double>(first - 1)};
}

void measure(const Shape& shape) {
    Random random(1);
    std::vector<std::vector<float>> rounds(std::clamp<std::size_t>(10'000'000 / (shape.rows * shape.dim), 3, 600));
    for (auto& round : rounds) round = bench::round_of(shape.rows, shape.dim, 1, 1, random);
    const Client warm(shape.rows);
    for (std::size_t i = 1; i <= shape.warm; ++i) {
        check(orme_push_round_f32(warm.get(), rounds[rounds.size() - 1 - i % rounds.size()].data(), shape.rows,
                                  shape.dim));
    }
    const auto [idle, idle_alone] = time_rounds(warm, shape, rounds);
    const Load load;
    const auto [loaded, loaded_alone] = time_rounds(warm, shape, rounds);
    std::printf("| %s | %zu x %zu | %.3g | %.2f | %.3g | %.2f |\n", shape.name, shape.rows, shape.dim,
                1000 * idle_alone, idle / idle_alone, 1000 * loaded_alone, loaded / loaded_alone);
    std::fflush(stdout);
}

}  // namespace

int main(int argc, char** argv) {
    std::signal(SIGCHLD, SIG_IGN);
    std::printf(
        "| Round | Shape | Idle: ms on one thread | default / one | Loaded: ms on one thread | default / one |\n");
    std::printf("| --- | --- | --- | --- | --- | --- |\n");
    for (const Shape& shape : kShapes) {
        if (argc == 1 || std::find(argv + 1, argv + argc, std::string(shape.name)) != argv + argc) measure(shape);
    }
}
