// Tasks on the shared workers.
#include <doctest/doctest.h>
#include <omp.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <stdexcept>
#include <thread>
#include <vector>

#include "kernels/parallel.hpp"

using orme::Team;
using namespace std::chrono_literals;

namespace {

// Whether every task ran once, and no two threads held one worker's number at a time.
bool runs_soundly(const Team& team, std::size_t tasks) {
    std::vector<int> runs(tasks);
    std::vector<std::atomic<bool>> in_use(team.size());
    std::atomic<bool> clash = false;
    team.run(tasks, [&](std::size_t task, std::size_t worker) {
        if (in_use.at(worker).exchange(true)) clash = true;
        ++runs[task];
        if (task % 16 == 0) std::this_thread::sleep_for(20us);
        in_use[worker] = false;
    });
    return !clash && runs == std::vector<int>(tasks, 1);
}

// Workers start in the background, so this offers jobs until all take part in one.
bool whole_team_turns_up(const Team& team) {
    for (int attempt = 0; attempt < 5000; ++attempt) {
        std::vector<std::atomic<bool>> seen(team.size());
        team.run(4 * team.size(), [&](std::size_t, std::size_t worker) {
            seen[worker] = true;
            std::this_thread::sleep_for(3ms);
        });
        if (std::find(seen.begin(), seen.end(), false) == seen.end()) return true;
    }
    return false;
}

}  // namespace

TEST_CASE("every worker takes part, as the team grows and after it has slept") {
    for (const std::size_t threads : {2, 3, 0}) {
        CHECK(whole_team_turns_up(Team(threads)));
        std::this_thread::sleep_for(20ms);
        CHECK(whole_team_turns_up(Team(threads)));
    }
}

TEST_CASE("the workers are the threads of an OpenMP team") {
    const Team team(0);
    REQUIRE(whole_team_turns_up(team));
    std::atomic<int> strangers = 0;
    team.run(64, [&](std::size_t, std::size_t worker) {
        strangers += (worker > 0) == (omp_get_thread_num() > 0) ? 0 : 1;
        std::this_thread::sleep_for(200us);
    });
    CHECK(strangers == 0);
}

TEST_CASE("callers that share the workers each get their own tasks run once") {
    std::atomic<int> faults = 0;
    std::vector<std::thread> callers(3);
    for (std::thread& caller : callers) {
        caller = std::thread([&] {
            for (std::size_t job = 0; job < 200; ++job) faults += runs_soundly(Team(job % 5), job % 40) ? 0 : 1;
        });
    }
    for (std::thread& caller : callers) caller.join();
    CHECK(faults == 0);
}

TEST_CASE("a task's exception reaches the caller, whichever thread threw it") {
    const Team team(0);
    REQUIRE(whole_team_turns_up(team));
    for (std::size_t failing = 0; failing < 16; ++failing) {
        const auto task = [&](std::size_t index, std::size_t) {
            std::this_thread::sleep_for(200us);
            if (index == failing) throw std::range_error("a task failed");
        };
        CHECK_THROWS_AS(team.run(16, task), std::range_error);
    }
    CHECK(runs_soundly(team, 100));
}
