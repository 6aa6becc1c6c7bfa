// The one place that starts threads.
#pragma once

#include <algorithm>
#include <cstddef>

namespace orme {

// The threads that a push may use.
class Team {
public:
    // 0 is OpenMP's default.
    explicit Team(std::size_t requested) noexcept;

    std::size_t size() const noexcept { return size_; }

    // The part of the team that is worth waking for `tasks` tasks of `work` simple operations in all.
    Team sized_for(std::size_t tasks, std::size_t work) const noexcept {
        constexpr std::size_t work_for_a_thread = std::size_t{1} << 16U;
        Team part = *this;
        part.size_ = std::max<std::size_t>(1, std::min({size_, tasks, work / work_for_a_thread}));
        return part;
    }

    // Calls body(task, worker) for each task below `tasks`, where worker is below size(). Any worker may get any task,
    // so a result must not depend on which. If a task throws, the rest are skipped and the exception is passed on.
    template <class Body>
    void run(std::size_t tasks, const Body& body) const {
        if (size_ == 1 || tasks <= 1) {
            for (std::size_t task = 0; task < tasks; ++task) body(task, std::size_t{0});
            return;
        }
        spread(tasks, &body, [](const void* context, std::size_t task, std::size_t worker) {
            (*static_cast<const Body*>(context))(task, worker);
        });
    }

private:
    void spread(std::size_t tasks, const void* context, void (*call)(const void*, std::size_t, std::size_t)) const;

    std::size_t size_;
};

}  // namespace orme
