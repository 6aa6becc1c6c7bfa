// The threads of the whole process. CMakeLists.txt runs each case alone, with OMP_NUM_THREADS at 4.
#include <doctest/doctest.h>
#include <sys/resource.h>

#include <latch>
#include <thread>

#include "support/child.hpp"
#include "support/files.hpp"
#include "support/random.hpp"

using namespace support;
using namespace std::chrono_literals;

namespace {

std::ptrdiff_t threads_now() {
    return std::distance(fs::directory_iterator("/proc/self/task"), fs::directory_iterator());
}

Values estimate_of(const Table& table, std::size_t threads) {
    const Client client(table.rows);
    check(orme_set_threads(client.get(), threads));
    return client.push(table);
}

}  // namespace

TEST_CASE("bounded: a pool of callers gets no more threads than one caller" * doctest::skip()) {
    constexpr std::ptrdiff_t callers = 20;
    const Table table = Random(1).round(40, 10000);
    const std::ptrdiff_t before = threads_now();
    std::latch release(1);
    std::vector<std::thread> pool(callers);
    for (std::thread& caller : pool) {
        std::atomic<bool> pushed = false;
        caller = std::thread([&] {
            estimate_of(table, 8);
            pushed = true;
            release.wait();
        });
        while (!pushed) std::this_thread::sleep_for(1ms);
    }
    const std::ptrdiff_t most = before + callers + std::max(4U, std::thread::hardware_concurrency());
    // The threads that test the system's limit end in the background.
    for (int wait = 0; wait < 500 && threads_now() > most; ++wait) std::this_thread::sleep_for(10ms);
    CHECK(threads_now() <= most);
    release.count_down();
    for (std::thread& caller : pool) caller.join();
}

TEST_CASE("refused: a push goes on with the threads that the system grants" * doctest::skip()) {
    const Table table = Random(1).round(40, 10000);
    const Values expected = estimate_of(table, 1);
    // The limit counts a user's threads, and does not bind root.
    if (geteuid() == 0) REQUIRE(setuid(kOtherUser + 2) == 0);
    rlimit usual{};
    REQUIRE(getrlimit(RLIMIT_NPROC, &usual) == 0);
    const rlimit limit{3, usual.rlim_max};
    REQUIRE(setrlimit(RLIMIT_NPROC, &limit) == 0);
    for (int push = 0; push < 5; ++push) {
        CHECK(estimate_of(table, 4) == expected);
        std::this_thread::sleep_for(20ms);
    }
    CHECK(threads_now() <= 3);
    REQUIRE(setrlimit(RLIMIT_NPROC, &usual) == 0);
}
