// Saved state as a whole: the envelope around the fields of an Estimator or a Feed, in memory or in a file.
#pragma once

#include <cstddef>

namespace orme {

// Sets `size` to the bytes needed. With a null buffer that is all; too small a one is an error.
template <class Saved>
void save_to_memory(const Saved& saved, void* buffer, std::size_t capacity, std::size_t& size);
template <class Saved>
void save_to_file(const Saved& saved, const char* path);

template <class Saved>
Saved load_from_memory(const void* buffer, std::size_t size);
template <class Saved>
Saved load_from_file(const char* path);

}  // namespace orme
