// The calls that need no handle: version, errors and the names of things.
#include <array>
#include <new>
#include <string_view>

#include "api/boundary.hpp"
#include "kernels/kernels.hpp"

#define ORME_TEXT_OF(number) #number
#define ORME_TEXT(number) ORME_TEXT_OF(number)

namespace {

// A fixed buffer, as it must also hold the news that memory has run out.
thread_local std::array<char, 1024> last_error;

orme_status remember(orme_status status, std::string_view message) noexcept {
    std::size_t size = std::min(message.size(), last_error.size() - 1);
    while (size < message.size() && (static_cast<unsigned char>(message[size]) & 0xC0U) == 0x80) --size;
    last_error[message.copy(last_error.data(), size)] = '\0';
    return status;
}

struct Warning {
    unsigned bit;
    const char* name;
    const char* text;
};

constexpr std::array<Warning, 6> kWarnings = {{
    {ORME_WARN_EPSILON_EXCEEDED, "EPSILON_EXCEEDED",
     "more sources look suspicious than epsilon allows for, so the estimate may be biased; consider a larger epsilon"},
    {ORME_WARN_FEW_REPORTS, "FEW_REPORTS", "a value had under three reports, too few to outvote a liar"},
    {ORME_WARN_EMPTY_COORDINATE, "EMPTY_COORDINATE", "a value had no report at all, so it has no estimate"},
    {ORME_WARN_INVALID_VALUE, "INVALID_VALUE",
     "a value was infinite, out of range, or not 0 or 1 under the binary method, and counted as missing"},
    {ORME_WARN_GROUPS_EXHAUSTED, "GROUPS_EXHAUSTED",
     "the groups of sources are too small to split further, so later rounds learn no more about the liars"},
    {ORME_WARN_VALUES_CUT, "VALUES_CUT",
     "values from trusted sources were cut as wild; if such values are real, set scale"},
}};

Warning find_warning(unsigned bit) noexcept {
    for (const Warning& warning : kWarnings) {
        if (warning.bit == bit) return warning;
    }
    return {bit, nullptr, nullptr};
}

}  // namespace

orme_status orme::record_failure() noexcept {
    try {
        throw;
    } catch (const Error& error) {
        return remember(error.status(), error.what());
    } catch (const std::bad_alloc&) {
        return remember(ORME_ERROR_MEMORY, "there is not enough memory");
    } catch (const std::length_error&) {
        return remember(ORME_ERROR_MEMORY, "this needs more memory than a process can address");
    } catch (const std::exception& error) {
        return remember(ORME_ERROR_INTERNAL, error.what());
    } catch (...) {
        return remember(ORME_ERROR_INTERNAL, "an unknown exception was thrown");
    }
}

const char* orme_version(void) {
    return ORME_TEXT(ORME_VERSION_MAJOR) "." ORME_TEXT(ORME_VERSION_MINOR) "." ORME_TEXT(ORME_VERSION_PATCH);
}

const char* orme_last_error(void) { return last_error.data(); }

const char* orme_status_name(orme_status status) {
    constexpr std::array names = {"ORME_OK",
                                  "ORME_ERROR_ARGUMENT",
                                  "ORME_ERROR_SHAPE",
                                  "ORME_ERROR_NO_DATA",
                                  "ORME_ERROR_LIMIT",
                                  "ORME_ERROR_MEMORY",
                                  "ORME_ERROR_FORMAT",
                                  "ORME_ERROR_UNSUPPORTED",
                                  "ORME_ERROR_COMMUNICATION",
                                  "ORME_ERROR_FILE",
                                  "ORME_ERROR_INTERNAL"};
    const auto index = static_cast<std::size_t>(orme::as_int(status));
    return index < names.size() ? names[index] : "unknown status";
}

const char* orme_warning_name(unsigned bit) { return find_warning(bit).name; }
const char* orme_warning_text(unsigned bit) { return find_warning(bit).text; }
const char* orme_instruction_set(void) { return orme::kernels().name; }
