// The library's worker threads: one OpenMP team for the whole process, lent to whichever thread is pushing.
//
// A parallel region opened by the caller would give every calling thread a team of its own, and would end in a barrier
// that waits for workers which a busy machine has not even scheduled. So a background thread opens the one region, and
// keeps it open. A caller offers its job to the idle workers, works on it too, and waits only for those that took it.
#pragma once

#include <cstddef>

namespace orme {

// The most threads that work on one job, the caller included. The library never starts more than this either.
std::size_t thread_limit() noexcept;

// Calls work(context, 0) on this thread, and work(context, worker) on up to `threads` - 1 idle workers, each with
// another `worker` below `threads`. Perhaps none is idle, so the first call must be able to do the whole job.
void share_work(std::size_t threads, void* context, void (*work)(void*, std::size_t) noexcept) noexcept;

}  // namespace orme
