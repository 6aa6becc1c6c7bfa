#include "api/last_error.hpp"

#include <pthread.h>

#include <cstdlib>

#include "base/error.hpp"

namespace orme {
namespace {

constexpr std::size_t kMessageBytes = 1024;

// The text is on the heap. A library with GNU OpenMP inside takes its thread-local storage from a reserve of under two
// kilobytes, which all libraries loaded at run time share.
class MessageBuffers {
public:
    MessageBuffers() noexcept : usable_(pthread_key_create(&key_, std::free) == 0) {}

    char* find() const noexcept { return usable_ ? static_cast<char*>(pthread_getspecific(key_)) : nullptr; }

    char* find_or_make() const noexcept {
        if (char* const found = find(); found != nullptr || !usable_) return found;
        void* const made = std::malloc(kMessageBytes);
        if (made != nullptr && pthread_setspecific(key_, made) == 0) return static_cast<char*>(made);
        std::free(made);
        return nullptr;
    }

private:
    pthread_key_t key_{};
    bool usable_;
};

const MessageBuffers& buffers() noexcept {
    static const MessageBuffers all;
    return all;
}

thread_local bool has_failed = false;
thread_local std::ptrdiff_t blamed_row = kNoRow;

}  // namespace

orme_status record_failure() noexcept {
    const FailureReport failure = current_failure();
    has_failed = true;
    blamed_row = failure.row;
    if (char* const buffer = buffers().find_or_make()) {
        buffer[cut_to(failure.message, kMessageBytes - 1).copy(buffer, kMessageBytes)] = '\0';
    }
    return failure.status;
}

void blame_row(std::size_t row) noexcept { blamed_row = static_cast<std::ptrdiff_t>(row); }

const char* last_error_message() noexcept {
    if (!has_failed) return "";
    const char* const message = buffers().find();
    return message != nullptr ? message : "there is not enough memory";
}

std::ptrdiff_t last_error_row() noexcept { return blamed_row; }

}  // namespace orme
