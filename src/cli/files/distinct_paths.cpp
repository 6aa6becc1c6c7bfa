#include "files/distinct_paths.hpp"

#include <map>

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

void require_each_once(const std::vector<std::string>& inputs) {
    std::multimap<std::pair<std::uint64_t, std::uint64_t>, const std::string*> earlier;
    for (const std::string& path : inputs) {
        const platform::FileStatus status = platform::status_of(path).value_or(platform::FileStatus{});
        const std::pair key(status.identity, status.size);
        for (auto [other, end] = earlier.equal_range(key); other != end; ++other) {
            if (platform::is_same_file(*other->second, path)) refuse(quote(path, kWholePath), " is given twice");
        }
        earlier.emplace(key, &path);
    }
}

}  // namespace orme::cli
