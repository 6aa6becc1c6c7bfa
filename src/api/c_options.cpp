// The calls on options.
#include "api/boundary.hpp"

using orme::guarded;
using orme::kOptionCount;
using orme::option_table;
using orme::required;

orme_status orme_options_create(orme_options** out) {
    return guarded([&] {
        *required(out, "out") = nullptr;
        *out = new orme_options();
    });
}

orme_status orme_options_set(orme_options* options, const char* name, const char* value) {
    return guarded([&] { required(options, "options")->set(required(name, "name"), required(value, "value")); });
}

orme_status orme_options_get(const orme_options* options, const char* name, const char** value) {
    return guarded([&] { *required(value, "value") = required(options, "options")->get(required(name, "name")); });
}

void orme_options_destroy(orme_options* or_null) { delete or_null; }

orme_status orme_get_option(const orme_estimator* estimator, const char* name, const char** value) {
    return guarded(
        [&] { *required(value, "value") = required(estimator, "estimator")->options().get(required(name, "name")); });
}

size_t orme_option_count(void) { return kOptionCount; }
const char* orme_option_name(size_t index) { return index < kOptionCount ? option_table()[index].name : nullptr; }
const char* orme_option_default(size_t index) {
    return index < kOptionCount ? option_table()[index].fallback : nullptr;
}
const char* orme_option_methods(size_t index) {
    static const auto names = [] {
        std::array<orme::MethodNames, kOptionCount> all{};
        for (size_t i = 0; i < kOptionCount; ++i) all[i] = orme::methods_using(orme::method_table(), i);
        return all;
    }();
    return index < kOptionCount ? names[index].data() : nullptr;
}
const char* orme_option_help(size_t index) { return index < kOptionCount ? option_table()[index].help : nullptr; }
