// What the reader hands over.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "read/cells/labels.hpp"

namespace orme::cli {

// Counts the groups of --by from 0. Without that flag it is always 0.
using GroupId = std::uint32_t;

// In the form that orme_push_strided takes. It has no rows if every cell of the round is missing.
struct Round {
    std::string label;
    std::uint64_t line = 0;
    std::size_t dim = 0;
    std::vector<const char*> names;
    std::vector<double> values;
    std::vector<double> weights;  // empty if the file has none

    Label position = {};           // what the label stands for; nothing with --every
    bool already_printed = false;  // by the run before, which left it open in the state
    GroupId group = 0;
    std::uint64_t reports = 0;  // that went into it; not counted with --every
    bool may_grow = false;      // it is its group's last, so the next run may bring more of it; not set with --every
};

using RoundSink = std::function<void(const Round&)>;

}  // namespace orme::cli
