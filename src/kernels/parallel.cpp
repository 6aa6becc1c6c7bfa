#include "kernels/parallel.hpp"

#include <omp.h>
#include <pthread.h>

#include <atomic>
#include <exception>

#include "kernels/float_mode.hpp"

namespace orme {
namespace {

// GNU OpenMP ends the process when it cannot start a thread, so never ask it for an absurd number.
constexpr std::size_t kThreadsPerCore = 4;
constexpr std::size_t kRunsPerWorker = 4;

// GNU OpenMP's pool does not survive fork: a child that enters a parallel region hangs.
std::atomic<bool> forked = false;
[[maybe_unused]] const int kForkHandler = pthread_atfork(nullptr, nullptr, [] { forked = true; });

}  // namespace

Team::Team(std::size_t requested) noexcept : size_(1) {
    if (forked || requested == 1) return;
    static const std::size_t most = kThreadsPerCore * static_cast<std::size_t>(std::max(1, omp_get_num_procs()));
    size_ = std::min(requested > 0 ? requested : static_cast<std::size_t>(std::max(1, omp_get_max_threads())), most);
}

void Team::spread(std::size_t tasks, const void* context, void (*call)(const void*, std::size_t, std::size_t)) const {
    std::atomic<std::size_t> next = 0;
    std::atomic<bool> failed = false;
    std::exception_ptr failure;
#pragma omp parallel num_threads(static_cast <int>(size_))
    {
        const DefaultFloatMode mode;
        const auto worker = static_cast<std::size_t>(omp_get_thread_num());
        try {
            while (!failed) {
                // Neighbouring tasks write to neighbouring memory, so a worker takes a run of them. Runs shorten toward
                // the end, so that all workers finish together.
                const std::size_t left = tasks - std::min(tasks, next.load());
                const std::size_t length = std::max<std::size_t>(1, left / (kRunsPerWorker * size_));
                const std::size_t first = next.fetch_add(length);
                if (first >= tasks) break;
                const std::size_t end = std::min(tasks, first + length);
                for (std::size_t task = first; task < end && !failed; ++task) call(context, task, worker);
            }
        } catch (...) {
            if (!failed.exchange(true)) failure = std::current_exception();
        }
    }
    if (failure) std::rethrow_exception(failure);
}

}  // namespace orme
