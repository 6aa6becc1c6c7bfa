#include "common/lines.hpp"

#include <vector>

#include "common/text.hpp"

namespace orme::cli {
namespace {

std::vector<std::string>& paths() {
    static std::vector<std::string> known;
    return known;
}

}  // namespace

std::uint64_t line_base_for(const std::string& path) {
    paths().push_back(path);
    return std::uint64_t{paths().size()} << kLineBits;
}

std::string line_name(std::uint64_t line) {
    const std::uint64_t file = line >> kLineBits;
    const std::uint64_t number = line - (file << kLineBits);
    if (file == 0) return concat("line ", number);
    return concat(number == 0 ? "the top" : concat("line ", number), " of ", quote(paths().at(file - 1), kWholePath));
}

}  // namespace orme::cli
