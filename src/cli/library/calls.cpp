#include "library/calls.hpp"

#include "common/failure.hpp"

namespace orme::cli {

void check(orme_status status, Text place) {
    if (status == ORME_OK) return;
    const bool system = status == ORME_ERROR_MEMORY || status == ORME_ERROR_FILE || status == ORME_ERROR_INTERNAL;
    throw Failure(system ? kSystemFault : kBadInput, concat(place, orme_last_error()));
}

OptionsHandle make_options(const Settings& settings) {
    orme_options* raw = nullptr;
    check(orme_options_create(&raw));
    OptionsHandle options(raw, orme_options_destroy);
    for (const auto& [name, value] : settings) check(orme_options_set(raw, name.c_str(), value.c_str()));
    return options;
}

std::string flag_for(std::string option) {
    std::ranges::replace(option, '_', '-');
    return "--" + option;
}

std::size_t ResultTable::entries(const char* name) const {
    orme_column_type type = ORME_INTEGERS;
    std::size_t width = 0;
    check(orme_table_column(handle_.get(), name, &type, &width));
    return rows() * width;
}

std::vector<std::int64_t> ResultTable::integers(const char* name) const {
    std::vector<std::int64_t> out(entries(name));
    if (!out.empty()) check(orme_table_integers(handle_.get(), name, out.data(), out.size()));
    return out;
}

std::vector<double> ResultTable::numbers(const char* name) const {
    std::vector<double> out(entries(name));
    if (!out.empty()) check(orme_table_numbers(handle_.get(), name, out.data(), out.size()));
    return out;
}

std::vector<const char*> ResultTable::texts(const char* name) const {
    std::vector<const char*> out(entries(name));
    if (!out.empty()) check(orme_table_texts(handle_.get(), name, out.data(), out.size()));
    return out;
}

}  // namespace orme::cli
