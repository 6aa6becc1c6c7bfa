// The sources, numbered as they come. One name in two groups is two sources.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <vector>

#include "common/text.hpp"
#include "read/rounds/round.hpp"

namespace orme::cli {

using SourceId = std::uint32_t;

class SourceNames {
public:
    // Refuses a name that the library would.
    SourceId find_or_add(Text name, std::uint64_t line, GroupId group = 0) {
        // Sources mostly come in the same order each round, so one comparison spares a look-up.
        const SourceId guess = last_ < successors_.size() ? successors_[last_] : 0;
        if (guess < names_.size() && *names_[guess] == name && groups_[guess] == group) return last_ = guess;
        return look_up(name, line, group);
    }
    const std::string& name(SourceId source) const { return *names_[source]; }
    GroupId group_of(SourceId source) const { return groups_[source]; }
    std::size_t size() const { return names_.size(); }
    // Two names that differ only in case, width or punctuation, and so may be one source. Empty if there are none.
    std::vector<std::string> lookalikes() const;

private:
    SourceId look_up(Text name, std::uint64_t line, GroupId group);

    std::deque<TextMap<SourceId>> ids_;  // by group
    std::vector<const std::string*> names_;
    std::vector<GroupId> groups_;
    std::vector<SourceId> successors_;
    SourceId last_ = 0;
};

}  // namespace orme::cli
