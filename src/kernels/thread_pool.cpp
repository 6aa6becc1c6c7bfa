#include "kernels/thread_pool.hpp"

#include <omp.h>
#include <pthread.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdlib>
#include <mutex>
#include <new>
#include <thread>

#include "base/os.hpp"
#include "kernels/float_mode.hpp"

namespace orme {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

constexpr std::size_t kMostThreads = 512;
// OMP_NUM_THREADS may ask for more threads than there are cores, but not for absurdly many.
constexpr std::size_t kThreadsPerCore = 4;
// Waking a thread takes tens of microseconds, and a solve offers a job every hundred or so. So waiting starts with
// polling: a worker's for longer than the gaps in a push, and a caller's for about one short task.
constexpr auto kWorkerPolls = 1ms;
constexpr auto kCallerPolls = 100us;
// After the system has refused a thread.
constexpr auto kRetryPause = 5s;

// Where one thread sleeps until others have made a condition true. The condition must read only atomics.
class Wakeup {
public:
    template <class Condition>
    void wait(const Condition& holds) noexcept {
        std::unique_lock lock(mutex_);
        ++sleepers_;
        changed_.wait(lock, holds);
        --sleepers_;
    }
    void notify() noexcept {
        if (sleepers_ == 0) return;
        { const std::lock_guard lock(mutex_); }
        changed_.notify_all();
    }

private:
    std::atomic<unsigned> sleepers_ = 0;
    std::mutex mutex_;
    std::condition_variable changed_;
};

struct Job {
    void* context;
    void (*work)(void*, std::size_t) noexcept;
    std::atomic<std::size_t> started = 0;
    std::atomic<std::size_t> finished = 0;
};

// What a worker's offer reads while it works.
Job taken{};

struct alignas(128) Worker {
    std::atomic<Job*> offer = nullptr;
    Wakeup wakeup;
};

bool exchange(std::atomic<Job*>& offer, Job* from, Job* to) noexcept {
    return offer.load(std::memory_order_relaxed) == from && offer.compare_exchange_strong(from, to);
}

// How many of `wanted` more threads the system would grant now. OpenMP ends the process if it is refused one, so this
// asks first, and keeps some in hand for the host.
std::size_t threads_available(std::size_t wanted) noexcept {
    constexpr std::size_t reserve = 2;
    static std::mutex gate;
    const auto wait_at_gate = [](void*) -> void* {
        const std::lock_guard lock(gate);
        return nullptr;
    };
    std::array<pthread_t, kMostThreads + reserve> threads{};
    std::size_t started = 0;
    {
        const std::lock_guard lock(gate);
        while (started < wanted + reserve && pthread_create(&threads[started], nullptr, wait_at_gate, nullptr) == 0) {
            ++started;
        }
    }
    for (std::size_t i = 0; i < started; ++i) pthread_join(threads[i], nullptr);
    std::this_thread::sleep_for(1ms);  // the system counts a thread for a moment after it has been joined
    return started - std::min(started, reserve);
}

class Pool {
public:
    // It is never destroyed, as its threads outlive the static objects.
    static Pool& instance() noexcept {
        alignas(Pool) static std::array<std::byte, sizeof(Pool)> storage;
        static Pool* const pool = new (storage.data()) Pool;
        return *pool;
    }

    void share(Job& job, std::size_t threads) noexcept {
        request(threads - 1);
        // Other callers are using cores too.
        const std::size_t usable = std::min(size_.load(), thread_limit() - std::min(thread_limit(), ++callers_));
        std::size_t offers = 0;
        std::size_t asked = 0;
        for (; asked < usable && offers + 1 < threads; ++asked) {
            if (!exchange(workers_[asked].offer, nullptr, &job)) continue;
            ++offers;
            workers_[asked].wakeup.notify();
        }

        job.work(job.context, 0);

        for (std::size_t i = 0; i < asked; ++i) offers -= exchange(workers_[i].offer, &job, nullptr) ? 1 : 0;
        const auto done = [&] { return job.finished == offers; };
        for (const auto end = Clock::now() + kCallerPolls; !done() && Clock::now() < end;) {
        }
        if (!done()) job_finished_.wait(done);
        --callers_;
    }

private:
    // Workers start in the background, and serve later jobs.
    void request(std::size_t workers) noexcept {
        if (workers <= requested_.load(std::memory_order_relaxed)) return;
        const std::lock_guard lock(request_mutex_);
        if (!hosted_) {
            if (Clock::now() < next_try_) return;
            hosted_ = os::start_background_thread([](void*) -> void* { instance().host_team(); });
            next_try_ = Clock::now() + kRetryPause;
        }
        if (hosted_ && workers > requested_) requested_ = workers;
        more_requested_.notify();
    }

    // The team's first thread does no work: where OpenMP binds threads to places, the caller is on that one's place.
    [[noreturn]] void host_team() noexcept {
        omp_set_dynamic(0);  // for this thread alone
        std::size_t granted = 0;
        const auto wait_for_more = [&] {
            for (;;) {
                more_requested_.wait([&] { return requested_ > granted; });
                const std::size_t more = threads_available(requested_ - granted);
                granted += more;
                if (more > 0) return;
                std::this_thread::sleep_for(kRetryPause);
                requested_ = granted;  // the next job asks again
            }
        };
        // A team cannot grow, so its region ends and a larger one opens, with the same threads and more.
        for (wait_for_more();;) {
            closing_ = false;
#pragma omp parallel num_threads(static_cast <int>(granted + 1))
            if (omp_get_thread_num() > 0) {
                serve(workers_[static_cast<std::size_t>(omp_get_thread_num()) - 1]);
            } else {
                size_ = static_cast<std::size_t>(omp_get_num_threads()) - 1;
                wait_for_more();
                closing_ = true;
                for (std::size_t i = 0; i < size_; ++i) workers_[i].wakeup.notify();
            }
        }
    }

    void serve(Worker& worker) noexcept {
        const DefaultFloatMode mode;
        const auto called = [&] { return worker.offer != nullptr || closing_; };
        while (!closing_) {
            // On a busy machine, yielding hands the core to another thread now, and not in the middle of a task.
            const auto end = Clock::now() + kWorkerPolls;
            do {
                std::this_thread::yield();
            } while (!called() && Clock::now() < end);
            if (!called()) worker.wakeup.wait(called);

            Job* const job = worker.offer;
            if (job == nullptr || !exchange(worker.offer, job, &taken)) continue;
            job->work(job->context, ++job->started);
            worker.offer = nullptr;
            ++job->finished;  // from here on, the job may be gone
            job_finished_.notify();
        }
    }

    std::array<Worker, kMostThreads - 1> workers_;
    std::atomic<std::size_t> size_ = 0;  // of the workers that are running
    std::atomic<bool> closing_ = false;
    std::atomic<std::size_t> requested_ = 0;
    Wakeup more_requested_;
    std::mutex request_mutex_;
    bool hosted_ = false;
    Clock::time_point next_try_;

    alignas(128) std::atomic<std::size_t> callers_ = 0;
    Wakeup job_finished_;
};

std::size_t find_thread_limit() noexcept {
    const auto cores = static_cast<std::size_t>(std::max(1, omp_get_num_procs()));
    const std::size_t quota = os::cpu_quota();
    const char* setting = std::getenv("OMP_NUM_THREADS");
    const std::size_t asked = setting == nullptr ? 0 : std::strtoul(setting, nullptr, 10);
    const std::size_t limit = std::max(cores, std::min(asked, kThreadsPerCore * cores));
    const auto allowed = static_cast<std::size_t>(std::max(1, omp_get_thread_limit()));
    return std::min({limit, quota > 0 ? quota : limit, allowed, kMostThreads});
}

}  // namespace

std::size_t thread_limit() noexcept {
    static const std::size_t limit = find_thread_limit();
    return limit;
}

void share_work(std::size_t threads, void* context, void (*work)(void*, std::size_t) noexcept) noexcept {
    Job job{context, work};
    Pool::instance().share(job, threads);
}

}  // namespace orme
