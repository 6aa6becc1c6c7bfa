#include "read/reports/source_names.hpp"

#include <orme.h>

#include "common/failure.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kMostNamesCompared = 100'000;

}  // namespace

SourceId SourceNames::look_up(Text name, std::uint64_t line, GroupId group) {
    if (group >= ids_.size()) ids_.resize(group + std::size_t{1});
    TextMap<SourceId>& ids = ids_[group];
    auto found = ids.find(name);
    if (found == ids.end()) {
        std::string spelling = composed(name);
        if (name.empty())
            refuse_row(line, "the row has no source; fill it in or remove the row, or give another --source");
        if (name.find('\0') != Text::npos) refuse_row(line, "the source ", quote(name), " has a NUL in its name");
        if (spelling.size() > ORME_MAX_NAME_BYTES) {
            refuse_row(line, "a source's name is longer than the limit of ", counted(ORME_MAX_NAME_BYTES, "byte"));
        }
        if (size() == ORME_MAX_SOURCES && !ids.contains(spelling)) {
            refuse_row(line, "this source passes the limit of ", counted(ORME_MAX_SOURCES, "source"));
        }
        const auto [entry, is_new] = ids.emplace(std::move(spelling), static_cast<SourceId>(size()));
        if (is_new) {
            names_.push_back(&entry->first);
            groups_.push_back(group);
            successors_.push_back(entry->second);
        }
        found = entry;
    }
    successors_[last_] = found->second;
    return last_ = found->second;
}

std::vector<std::string> SourceNames::lookalikes() const {
    TextMap<const std::string*> seen;
    for (std::size_t source = 0; source < std::min(size(), kMostNamesCompared); ++source) {
        const std::string* const name = names_[source];
        // Punctuation between digits tells 1.11 from 11.1.
        std::string key = std::ranges::any_of(*name, is_digit) ? folded(*name) : squashed(*name);
        if (key.ends_with('.')) key.pop_back();
        const auto [entry, is_new] = seen.emplace(concat(groups_[source], " ", key), name);
        if (!is_new) return {*entry->second, *name};
    }
    return {};
}

}  // namespace orme::cli
