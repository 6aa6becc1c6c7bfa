// The CPU quota of a Linux container.
#pragma once

#include <cstddef>

namespace orme {

// The cores' worth of time that this process's control group and its ancestors allow, rounded up; 0 if there is no
// limit or it cannot be read. It knows both versions of cgroups. `root` stands before every path that it opens.
std::size_t cgroup_cpu_quota(const char* root) noexcept;

}  // namespace orme
