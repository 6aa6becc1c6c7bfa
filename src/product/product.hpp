// The product methods, for independent rounds, after Kane, Diakonikolas, Xiao and Liu, "Online Robust Mean Estimation".
#pragma once

#include "core/method.hpp"

namespace orme::product {

std::unique_ptr<Method> make_binary(const Settings& settings, std::size_t sources);
std::unique_ptr<Method> make_gaussian(const Settings& settings, std::size_t sources);
std::unique_ptr<Method> make_nonparametric(const Settings& settings, std::size_t sources);
std::unique_ptr<Method> make_block(const Settings& settings, std::size_t sources);

}  // namespace orme::product
