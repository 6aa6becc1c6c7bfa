// The table of methods.
#pragma once

#include "core/method.hpp"

namespace orme {

MethodTable method_table() noexcept;

}  // namespace orme
