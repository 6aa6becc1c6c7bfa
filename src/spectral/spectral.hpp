// The spectral methods.
#pragma once

#include "core/method.hpp"

namespace orme {

std::unique_ptr<Method> make_adaptive(const Settings& settings, std::size_t sources);
std::unique_ptr<Method> make_filter(const Settings& settings, std::size_t sources);
// What both are at epsilon 0.
std::unique_ptr<Method> make_mean(const Settings& settings);

}  // namespace orme
