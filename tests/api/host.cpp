// The library as a guest in someone else's process.
#include <doctest/doctest.h>
#include <omp.h>

#include <cfenv>
#include <clocale>
#include <thread>

#include "support/methods.hpp"
#ifndef _WIN32
#include "support/child.hpp"
#endif

using namespace support;

namespace {

// Large enough to start threads, with missing values and ties.
std::vector<Table> threaded_rounds() {
    Random random(1);
    return {spectral_methods()[0].round(random, 40, 5000), spectral_methods()[0].round(random, 40, 5000)};
}

Bytes state_after(const std::vector<Table>& rounds) {
    const Client client(40, {{"epsilon", "0.15"}});
    check(orme_set_threads(client.get(), 2));
    for (const Table& table : rounds) client.push(table);
    return client.save();
}

// Standard C++ cannot make an exception trap.
#ifdef __GLIBC__
int traps_in_force() { return fegetexcept(); }
int set_traps() {
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    return traps_in_force();
}
#else
int traps_in_force() { return 0; }
int set_traps() { return 0; }
#endif

}  // namespace

#ifndef _WIN32
TEST_CASE("a child process can push after its parent has used threads") {
    const std::vector<Table> rounds = threaded_rounds();
    const Bytes expected = state_after(rounds);
    CHECK(in_child([&] { return state_after(rounds) == expected ? 0 : 1; }) == 0);
}
#endif

TEST_CASE("separate estimators run on separate threads") {
    const std::vector<Table> rounds = threaded_rounds();
    std::vector<Bytes> states(4);
    std::vector<std::thread> threads;
    threads.reserve(states.size());
    for (Bytes& state : states) threads.emplace_back([&] { state = state_after(rounds); });
    for (std::thread& thread : threads) thread.join();
    CHECK(states == std::vector<Bytes>(4, state_after(rounds)));
}

TEST_CASE("the host's OpenMP settings are left alone, and its own parallel region may push") {
    const std::vector<Table> rounds = threaded_rounds();
    const int before = omp_get_max_threads();
    omp_set_num_threads(3);
    const Bytes expected = state_after(rounds);
    CHECK(omp_get_max_threads() == 3);
    omp_set_num_threads(before);
    std::vector<Bytes> states(2);
#pragma omp parallel for num_threads(2)
    for (int i = 0; i < 2; ++i) states[i] = state_after(rounds);
    CHECK(states == std::vector<Bytes>(2, expected));
}

TEST_CASE("the host's floating-point mode neither matters nor changes") {
    const std::vector<Table> rounds = threaded_rounds();
    const Bytes expected = state_after(rounds);
    std::fenv_t before;
    std::fegetenv(&before);
    std::feclearexcept(FE_ALL_EXCEPT);
    std::fesetround(FE_UPWARD);
    const int traps = set_traps();
    const Bytes state = state_after(rounds);
    const std::vector<int> mode = {std::fegetround(), traps_in_force(), std::fetestexcept(FE_ALL_EXCEPT)};
    std::fesetenv(&before);
    CHECK(state == expected);
    CHECK(mode == std::vector<int>{FE_UPWARD, traps, 0});
}

TEST_CASE("the host's locale neither matters nor changes") {
    const std::vector<Table> rounds = threaded_rounds();
    const Bytes expected = state_after(rounds);
#ifdef _WIN32
    REQUIRE(std::setlocale(LC_ALL, "German") != nullptr);
#else
    setenv("LOCPATH", ORME_LOCALES, 1);
    REQUIRE(std::setlocale(ORME_LOCALE_CATEGORY, "de_DE.UTF-8") != nullptr);
#endif
    CHECK(state_after(rounds) == expected);
    CHECK(create_status(1, {{"epsilon", "0.75"}}) == ORME_ERROR_ARGUMENT);
    CHECK(error_mentions("epsilon is 0.75"));
    CHECK(std::string(std::localeconv()->decimal_point) == ",");
    std::setlocale(LC_ALL, "C");
}

TEST_CASE("the all-reduce callback runs only on the thread that pushes") {
    struct Calls {
        std::thread::id pusher = std::this_thread::get_id();
        int here = 0;
        int elsewhere = 0;
    } calls;
    const auto count = [](double* /*values*/, std::size_t /*count*/, void* context) {
        Calls& seen = *static_cast<Calls*>(context);
        ++(std::this_thread::get_id() == seen.pusher ? seen.here : seen.elsewhere);
        return 0;
    };
    const std::vector<Table> rounds = threaded_rounds();
    const Client client(rounds[0].rows);
    check(orme_set_allreduce(client.get(), count, &calls));
    for (const Table& table : rounds) client.push(table);
    CHECK(calls.here > 0);
    CHECK(calls.elsewhere == 0);
}
