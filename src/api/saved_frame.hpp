// Saved state as a whole: the envelope around an estimator's fields, in memory or in a file.
#pragma once

#include <cstddef>
#include <span>

#include "api/estimator.hpp"

namespace orme {

std::size_t saved_size(const Estimator& estimator);
// `out` holds at least saved_size bytes.
void save_to_memory(const Estimator& estimator, std::byte* out);
void save_to_file(const Estimator& estimator, const char* path);

Estimator load_from_memory(std::span<const std::byte> bytes);
Estimator load_from_file(const char* path);

}  // namespace orme
