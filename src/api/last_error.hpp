// Each thread's last failure.
#pragma once

#include <orme.h>

#include <cstddef>

namespace orme {

// Records the exception in flight as this thread's last failure, and returns its status.
orme_status record_failure() noexcept;
// Makes the last failure blame this row.
void blame_row(std::size_t row) noexcept;
const char* last_error_message() noexcept;
std::ptrdiff_t last_error_row() noexcept;

}  // namespace orme
