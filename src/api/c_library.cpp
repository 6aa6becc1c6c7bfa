// The calls that need no handle: version, errors and the names of things.
#include <array>

#include "api/boundary.hpp"
#include "kernels/kernels.hpp"

#define ORME_TEXT_OF(number) #number
#define ORME_TEXT(number) ORME_TEXT_OF(number)

namespace {

struct Warning {
    unsigned bit;
    const char* name;
    const char* text;
};

constexpr std::array<Warning, 8> kWarnings = {{
    {ORME_WARN_EPSILON_EXCEEDED, "EPSILON_EXCEEDED",
     "more sources look bad than epsilon allows; check them, and raise epsilon, or set safeguard to false if sound "
     "sources form clusters"},
    {ORME_WARN_FEW_REPORTS, "FEW_REPORTS", "a value had under three reports, too few to outvote a liar"},
    {ORME_WARN_EMPTY_COORDINATE, "EMPTY_COORDINATE", "a value had no report at all, so it has no estimate"},
    {ORME_WARN_INVALID_VALUE, "INVALID_VALUE",
     "a value was infinite, out of range, or not 0 or 1 under the binary method, and counted as missing"},
    {ORME_WARN_GROUPS_EXHAUSTED, "GROUPS_EXHAUSTED",
     "the groups of sources are too small to split further, so later rounds learn no more about the liars"},
    {ORME_WARN_VALUES_CUT, "VALUES_CUT",
     "values from trusted sources were cut as wild, or held back toward the median; if such values are real, set "
     "scale"},
    {ORME_WARN_TWO_CAMPS, "TWO_CAMPS",
     "the sources form two camps of equal size, far apart, so the estimate lies between them and suits neither"},
    {ORME_WARN_UNLIKE_SOURCES, "UNLIKE_SOURCES",
     "much of many sources' reports was cut as wild; if sound sources differ this much, as federated clients do, set "
     "method to diverse"},
}};

Warning find_warning(unsigned bit) noexcept {
    for (const Warning& warning : kWarnings) {
        if (warning.bit == bit) return warning;
    }
    return {bit, nullptr, nullptr};
}

}  // namespace

const char* orme_version(void) {
    return ORME_TEXT(ORME_VERSION_MAJOR) "." ORME_TEXT(ORME_VERSION_MINOR) "." ORME_TEXT(ORME_VERSION_PATCH);
}

const char* orme_last_error(void) { return orme::last_error_message(); }
ptrdiff_t orme_last_error_row(void) { return orme::last_error_row(); }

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
                                  "ORME_ERROR_INTERNAL",
                                  "ORME_ERROR_TIME"};
    const auto index = static_cast<std::size_t>(orme::as_int(status));
    return index < names.size() ? names[index] : "unknown status";
}

const char* orme_warning_name(unsigned bit) { return find_warning(bit).name; }
const char* orme_warning_text(unsigned bit) { return find_warning(bit).text; }
const char* orme_instruction_set(void) { return orme::kernels().name; }
