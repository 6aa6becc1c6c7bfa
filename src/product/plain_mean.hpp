// What every product method is at epsilon 0: the exact weighted mean, with no memory.
#pragma once

#include "core/method.hpp"
#include "product/reporters.hpp"

namespace orme::product {

std::unique_ptr<Method> make_plain_mean(Domain domain);

}  // namespace orme::product
