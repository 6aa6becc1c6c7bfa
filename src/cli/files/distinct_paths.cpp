#include "files/distinct_paths.hpp"

#include "common/failure.hpp"
#include "platform/platform.hpp"

namespace orme::cli {

void require_distinct(const std::vector<NamedPath>& paths) {
    for (auto b = paths.begin(); b != paths.end(); ++b) {
        if (b->path.empty() || platform::is_device(b->path)) continue;
        for (auto a = paths.begin(); a != b; ++a) {
            if (a->path.empty() || !platform::is_same_file(a->path, b->path)) continue;
            refuse(a->role, " and ", b->role, " are the same file, ", quote(b->path, kWholePath));
        }
    }
}

}  // namespace orme::cli
