// What every C function shares: the handles, the pointer checks, and exceptions turned into statuses.
#pragma once

#include <orme.h>

#include <cstring>

#include "api/estimator.hpp"
#include "api/last_error.hpp"
#include "api/methods.hpp"
#include "base/error.hpp"
#include "base/os.hpp"
#include "core/table.hpp"
#include "kernels/float_mode.hpp"

struct orme_options : orme::Options {
    orme_options() : orme::Options(orme::method_table()) {}
};

struct orme_estimator : orme::Estimator {
    explicit orme_estimator(orme::Estimator&& estimator) noexcept : orme::Estimator(std::move(estimator)) {}
};

struct orme_table : orme::Table {
    explicit orme_table(orme::Table&& table) noexcept : orme::Table(std::move(table)) {}
};

namespace orme {

// A cancelled thread would unwind through code that cannot stop halfway, so cancellation waits for the call to end.
template <class Call>
orme_status guarded(Call&& call) noexcept {
    const os::DeferredCancellation cancellation;
    const DefaultFloatMode mode;
    try {
        call();
        return ORME_OK;
    } catch (...) {
        return record_failure();
    }
}

template <class T>
T* required(T* pointer, const char* name) {
    if (pointer == nullptr) fail(ORME_ERROR_ARGUMENT, name, " is NULL");
    return pointer;
}

// Hands a new handle to the caller, or NULL.
template <class Handle, class Make>
orme_status give(Handle** out, Make&& make) noexcept {
    return guarded([&] {
        *required(out, "out") = nullptr;
        *out = new Handle(make());  // NOLINT(bugprone-unhandled-exception-at-new): guarded catches it
    });
}

// A C caller may pass any int for an enum, and C++ may not read such a value as one.
template <class Enum>
int as_int(const Enum& value) noexcept {
    static_assert(sizeof(Enum) == sizeof(int));
    int number = 0;
    std::memcpy(&number, &value, sizeof number);
    return number;
}

}  // namespace orme
