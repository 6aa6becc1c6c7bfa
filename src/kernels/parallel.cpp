#include "kernels/parallel.hpp"

#include <omp.h>

#include <atomic>
#include <exception>

#include "base/os.hpp"
#include "kernels/thread_pool.hpp"

namespace orme {
namespace {

constexpr std::size_t kRunsPerWorker = 4;

// The tasks of one Team::run, which its workers take in turn.
// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): `next` is kept out of the cache line that all only read
struct TaskQueue {
    std::size_t tasks;
    std::size_t workers;
    const void* context;
    void (*call)(const void*, std::size_t, std::size_t);
    std::atomic<bool> failed = false;
    std::exception_ptr failure = nullptr;
    alignas(64) std::atomic<std::size_t> next = 0;

    void drain(std::size_t worker) noexcept {
        try {
            while (!failed) {
                // Neighbouring tasks write to neighbouring memory, so a worker takes a run of them. Runs shorten toward
                // the end, so that all workers finish together.
                const std::size_t left = tasks - std::min(tasks, next.load());
                const std::size_t length = std::max<std::size_t>(1, left / (kRunsPerWorker * workers));
                const std::size_t first = next.fetch_add(length);
                if (first >= tasks) break;
                const std::size_t end = std::min(tasks, first + length);
                for (std::size_t task = first; task < end && !failed; ++task) call(context, task, worker);
            }
        } catch (...) {
            if (!failed.exchange(true)) failure = std::current_exception();
        }
    }
};

}  // namespace

Team::Team(std::size_t requested) noexcept : size_(1) {
    // The workers do not survive fork. A host's own parallel region has the cores in use.
    if (requested == 1 || os::forked() || omp_in_parallel() != 0) return;
    const auto usual = static_cast<std::size_t>(std::max(1, omp_get_max_threads()));
    size_ = std::min(requested > 0 ? requested : usual, thread_limit());
}

void Team::spread(std::size_t tasks, const void* context, void (*call)(const void*, std::size_t, std::size_t)) const {
    TaskQueue queue{tasks, size_, context, call};
    share_work(std::min(size_, tasks), &queue,
               [](void* shared, std::size_t worker) noexcept { static_cast<TaskQueue*>(shared)->drain(worker); });
    if (queue.failure) std::rethrow_exception(queue.failure);
}

}  // namespace orme
