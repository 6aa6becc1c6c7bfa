#include "base/checksum.hpp"

namespace orme {

// Out of line: inlined beside a small field, xxHash's loop trips GCC 12's bounds warning.
void Checksum::add(const void* bytes, std::size_t size) noexcept {
    if (bytes != nullptr) XXH64_update(&state_, bytes, size);
}

}  // namespace orme
