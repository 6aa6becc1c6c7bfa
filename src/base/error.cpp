#include "base/error.hpp"

#include <new>

namespace orme {

FailureReport current_failure() noexcept {
    try {
        throw;
    } catch (const Error& error) {
        return {error.status(), error.what(), error.row()};
    } catch (const std::bad_alloc&) {
        return {ORME_ERROR_MEMORY, "there is not enough memory"};
    } catch (const std::length_error&) {
        return {ORME_ERROR_MEMORY, "this needs more memory than a process can address"};
    } catch (const std::exception& error) {
        return {ORME_ERROR_INTERNAL, error.what()};
    } catch (...) {
        return {ORME_ERROR_INTERNAL, "an unknown exception was thrown"};
    }
}

}  // namespace orme
