// Keeps an output from overwriting an input or another output.
#pragma once

#include <string>
#include <vector>

namespace orme::cli {

struct NamedPath {
    std::string role;  // such as "--trust"
    std::string path;  // may be empty
};

// Refuses two paths that lead to one regular file.
void require_distinct(const std::vector<NamedPath>& paths);

}  // namespace orme::cli
