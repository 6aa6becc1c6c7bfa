// Method `diverse`, for long reports from sound sources that differ a lot. docs/diverse.md gives its steps.
#pragma once

#include "core/method.hpp"

namespace orme::diverse {

std::unique_ptr<Method> make_diverse(const Settings& settings, std::size_t sources);

}  // namespace orme::diverse
