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
// Refuses an input that is given twice, which would give it twice the weight.
void require_each_once(const std::vector<std::string>& inputs);

}  // namespace orme::cli
