#include "base/cgroup.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <new>

#include "base/os.hpp"
#include "base/text.hpp"

namespace orme {
namespace {

using Words = std::vector<std::string_view>;

constexpr double kUnlimited = std::numeric_limits<double>::infinity();

// Empty if it cannot be read.
std::string contents_of(const std::string& path) {
    std::string text;
    const FileHandle file = os::open_to_read(path);
    std::array<char, 4096> piece{};
    while (const std::size_t size = file ? std::fread(piece.data(), 1, piece.size(), file.get()) : 0) {
        text.append(piece.data(), size);
    }
    if (text.ends_with('\n')) text.pop_back();
    return text;
}

bool lists_cpu(std::string_view controllers) {
    const Words names = split(controllers, ',');
    return std::find(names.begin(), names.end(), "cpu") != names.end();
}

// The table of mounts writes a space or a backslash in a path as \ and three octal digits.
std::string unescaped(std::string_view field) {
    std::string path;
    for (std::size_t i = 0; i < field.size(); ++i) {
        const bool escape = field[i] == '\\' && i + 3 < field.size();
        path += escape ? static_cast<char>((field[i + 1] - '0') * 64 + (field[i + 2] - '0') * 8 + field[i + 3] - '0')
                       : field[i];
        if (escape) i += 3;
    }
    return path;
}

// Each line of `groups` is ID:CONTROLLERS:PATH, and version 2 lists no controllers.
std::string_view own_group(std::string_view groups, bool version_2) {
    for (std::string_view line : split(groups, '\n')) {
        line.remove_prefix(line.find(':') + 1);
        const std::size_t colon = line.find(':');
        if (colon == std::string_view::npos) continue;
        if (version_2 ? colon == 0 : lists_cpu(line.substr(0, colon))) return line.substr(colon + 1);
    }
    return {};
}

// No limit is written as "max" in version 2, and as -1 in version 1.
double cores_allowed_in(const std::string& folder, bool version_2) {
    const std::string text =
        version_2 ? contents_of(folder + "/cpu.max")
                  : contents_of(folder + "/cpu.cfs_quota_us") + " " + contents_of(folder + "/cpu.cfs_period_us");
    const Words words = split(text, ' ');
    const double quota = parse_number(words.front()).value_or(0);
    const double period = parse_number(words.back()).value_or(0);
    return words.size() == 2 && quota > 0 && period > 0 ? quota / period : kUnlimited;
}

// A mount's fields are: ID PARENT DEVICE GROUP FOLDER OPTIONS [TAG...] - TYPE SOURCE CONTROLLERS.
double cores_allowed_by(const Words& mount, std::string_view groups, const std::string& root) {
    const auto dash = std::find(mount.begin(), mount.end(), "-");
    if (dash - mount.begin() < 6 || mount.end() - dash < 4) return kUnlimited;
    const bool version_2 = dash[1] == "cgroup2";
    if (!version_2 && !(dash[1] == "cgroup" && lists_cpu(dash[3]))) return kUnlimited;

    // A container may see only its own part of the hierarchy, mounted as if it were the whole.
    const std::string top = mount[3] == "/" ? "" : unescaped(mount[3]);
    std::string group(own_group(groups, version_2));
    if (!(group + "/").starts_with(top + "/") || group.starts_with("/..")) return kUnlimited;
    group.erase(0, top.size());

    const std::string folder = root + unescaped(mount[4]);
    double cores = cores_allowed_in(folder, version_2);
    for (; group.size() > 1; group.resize(group.rfind('/'))) {
        cores = std::min(cores, cores_allowed_in(folder + group, version_2));
    }
    return cores;
}

}  // namespace

std::size_t cgroup_cpu_quota(const char* root) noexcept {
    try {
        const std::string groups = contents_of(std::string(root) + "/proc/self/cgroup");
        const std::string mounts = contents_of(std::string(root) + "/proc/self/mountinfo");
        double cores = kUnlimited;
        for (const std::string_view line : split(mounts, '\n')) {
            cores = std::min(cores, cores_allowed_by(split(line, ' '), groups, root));
        }
        constexpr double beyond_any_machine = 1e6;
        return cores < beyond_any_machine ? static_cast<std::size_t>(std::ceil(cores)) : 0;
    } catch (const std::bad_alloc&) {
        return 0;
    }
}

}  // namespace orme
