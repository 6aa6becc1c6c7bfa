#include "core/options.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/error.hpp"

namespace orme {
namespace {

using Text = std::string_view;

constexpr std::uint64_t kMostRounds = 1'000'000'000;
constexpr std::uint64_t kMostDirections = 1'000'000;
constexpr std::size_t kMostTailPoints = 4096;

template <class Accepts>
std::string number(Text name, Text text, double& field, Accepts accepts, Text rule) {
    const auto value = parse_number(text);
    if (!value) fail(ORME_ERROR_ARGUMENT, name, " is ", quote(text), ", but must be a finite number such as 0.25");
    if (!accepts(*value)) fail(ORME_ERROR_ARGUMENT, name, " is ", *value, ", but must be ", rule);
    field = *value;
    return format_number(field);
}

std::string any_number(Text name, Text text, double& field) {
    return number(
        name, text, field, [](double) { return true; }, "");
}

// Also takes "1e+05" and "64.0", which is how some hosts print whole numbers.
std::string whole(Text name, Text text, std::uint64_t& field, std::uint64_t least, std::uint64_t most) {
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    bool valid = error == std::errc() && end == text.data() + text.size();
    if (const auto real = parse_number(text); !valid && real) {
        valid = *real >= 0 && *real < 0x1p64 && *real == std::floor(*real);
        if (valid) value = static_cast<std::uint64_t>(*real);
    }
    if (!valid || value < least || value > most) {
        fail(valid && value > most ? ORME_ERROR_LIMIT : ORME_ERROR_ARGUMENT, name, " is ", quote(text),
             ", but must be a whole number from ", least, " to ", most);
    }
    field = value;
    return std::to_string(value);
}

std::string flag(Text name, Text text, bool& field) {
    const bool yes = text == "true" || text == "TRUE" || text == "True" || text == "1";
    const bool no = text == "false" || text == "FALSE" || text == "False" || text == "0";
    if (!yes && !no) fail(ORME_ERROR_ARGUMENT, name, " is ", quote(text), ", but must be true or false");
    field = yes;
    return yes ? "true" : "false";
}

std::string tail_points(Text text, Tail& tail) {
    std::string spelling;
    for (const Text point : split(text, ',')) {
        const auto parts = split(point, ':');
        const auto distance = parse_number(parts[0]);
        const auto chance = parts.size() == 2 ? parse_number(parts[1]) : std::nullopt;
        if (!distance || !chance) {
            fail(ORME_ERROR_ARGUMENT, "tail is ", quote(text),
                 ", but must be subgaussian, moments, or points such as 1:0.5,2:0.1,4:0");
        }
        const bool follows =
            tail.points.empty() || (*distance > tail.points.back().distance && *chance <= tail.points.back().chance);
        if (*distance < 0 || *chance < 0 || *chance > 1 || !follows) {
            fail(ORME_ERROR_ARGUMENT, "tail has the point ", quote(point),
                 ", but distances must be at least 0 and rise, and chances must lie from 0 to 1 and never rise");
        }
        if (tail.points.size() == kMostTailPoints) {
            fail(ORME_ERROR_LIMIT, "tail has more than the limit of ", kMostTailPoints, " points");
        }
        tail.points.push_back({*distance, *chance});
        if (!spelling.empty()) spelling += ',';
        spelling += format_number(*distance) + ':' + format_number(*chance);
    }
    return spelling;
}

std::string tail(Text /*name*/, Text text, Settings& settings) {
    using enum Tail::Kind;
    settings.tail = {text == "subgaussian" ? subgaussian : text == "moments" ? moments : points, {}};
    return settings.tail.kind == points ? tail_points(text, settings.tail) : std::string(text);
}

std::string calibrate(Text name, Text text, Settings& settings) {
    if (text != "none" && text != "offset" && text != "noise" && text != "both") {
        fail(ORME_ERROR_ARGUMENT, name, " is ", quote(text), ", but must be none, offset, noise or both");
    }
    settings.learns_offsets = text == "offset" || text == "both";
    settings.learns_noise = text == "noise" || text == "both";
    return std::string(text);
}

std::string combine(Text name, Text text, Settings& settings) {
    if (text != "values" && text != "reports") {
        fail(ORME_ERROR_ARGUMENT, name, " is ", quote(text), ", but must be values or reports");
    }
    settings.whole_reports = text == "reports";
    return std::string(text);
}

// clang-format off
constexpr std::array<OptionSpec, kOptionCount> kOptions = {{
    {"method", "adaptive", "adaptive, filter, binary, gaussian, nonparametric or block",
     [](Text, Text text, Settings& s) { return s.method = text; }},
    {"epsilon", "0.1", "the largest share of bad sources, at least 0 and below 0.5",
     [](Text name, Text text, Settings& s) {
         return number(name, text, s.epsilon, [](double v) { return v >= 0 && v < 0.5; }, "at least 0 and below 0.5");
     }},
    {"minimum", "", "a value below this counts as missing",
     [](Text name, Text text, Settings& s) { return any_number(name, text, s.minimum); }},
    {"maximum", "", "a value above this counts as missing",
     [](Text name, Text text, Settings& s) { return any_number(name, text, s.maximum); }},
    {"window", "512", "the rounds remembered",
     [](Text name, Text text, Settings& s) { return whole(name, text, s.window, 1, kMostRounds); }},
    {"scale", "", "the honest standard deviation, or the unit of the tail bound; required, except by adaptive, "
                  "which takes it as a floor under the scale that it learns",
     [](Text name, Text text, Settings& s) {
         return number(name, text, s.scale, [](double v) { return v > 0; }, "above 0");
     }},
    {"tail", "subgaussian", "the honest tail bound: subgaussian, moments, or (not for filter) points q:F,q:F,...",
     tail},
    {"moments", "4", "with tail=moments, the number of bounded moments; 2 is bounded covariance (filter only)",
     [](Text name, Text text, Settings& s) {
         return number(name, text, s.moments, [](double v) { return v >= 2; }, "at least 2");
     }},
    {"gamma", "1", "an upper bound on every honest mean",
     [](Text name, Text text, Settings& s) {
         return number(name, text, s.gamma, [](double v) { return v > 0 && v <= 1; }, "above 0 and at most 1");
     }},
    {"horizon", "100", "the rounds expected, which sets the grid; more may be pushed",
     [](Text name, Text text, Settings& s) { return whole(name, text, s.horizon, 1, UINT64_MAX); }},
    {"min_group", "64", "a group splits only if its largest child keeps this many sources; 1 always splits, as the proofs assume",
     [](Text name, Text text, Settings& s) { return whole(name, text, s.min_group, 1, UINT64_MAX); }},
    {"label_noise", "false", "true flips some bits at random, as the proofs assume",
     [](Text name, Text text, Settings& s) { return flag(name, text, s.label_noise); }},
    {"directions", "", "the number of unit directions; by default it follows the dimension",
     [](Text name, Text text, Settings& s) { return whole(name, text, s.directions, 1, kMostDirections); }},
    {"seed", "0", "seeds the label noise and the directions",
     [](Text name, Text text, Settings& s) { return whole(name, text, s.seed, 0, UINT64_MAX); }},
    {"safeguard", "true", "true keeps the estimate near the median whatever a minority does; false suits honest sources "
                          "that form clusters, and relies on at most epsilon being bad",
     [](Text name, Text text, Settings& s) { return flag(name, text, s.safeguard); }},
    {"calibrate", "none", "what to learn of each source and correct for: none, offset (it reads high or low), noise "
                          "(the quiet get more say) or both",
     calibrate},
    {"combine", "values", "values cuts wild values one by one; reports gives each source one weight for its whole "
                          "report, which keeps order and sums",
     combine},
}};
// clang-format on

std::size_t option_index(Text name) {
    for (std::size_t i = 0; i < kOptionCount; ++i) {
        if (name == kOptions[i].name) return i;
    }
    const auto distance = [&](const OptionSpec& spec) { return edit_distance(name.substr(0, 64), spec.name); };
    const auto nearest = std::min_element(kOptions.begin(), kOptions.end(),
                                          [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
    fail(ORME_ERROR_ARGUMENT, "there is no option ", quote(name), "; did you mean \"", nearest->name, "\"?");
}

bool lists(Text words, Text word) {
    for (std::size_t at = 0; at < words.size();) {
        const std::size_t end = std::min(words.find(' ', at), words.size());
        if (words.substr(at, end - at) == word) return true;
        at = end + 1;
    }
    return false;
}

bool uses(const MethodSpec& method, Text option) {
    return lists("method epsilon minimum maximum", option) || lists(method.required, option) ||
           lists(method.optional, option);
}

}  // namespace

std::span<const OptionSpec, kOptionCount> option_table() { return kOptions; }

const MethodSpec& find_method(MethodTable methods, std::string_view name) {
    std::string names;
    for (const MethodSpec& method : methods) {
        if (name == method.name) return method;
    }
    for (const MethodSpec& method : methods) names += (names.empty() ? "" : ", ") + std::string(method.name);
    fail(ORME_ERROR_ARGUMENT, "method is ", quote(name), ", but must be one of ", names);
}

MethodNames methods_using(MethodTable methods, std::size_t option) noexcept {
    MethodNames names{};
    std::size_t size = 0;
    const auto add = [&](Text part) { size += part.copy(&names[size], names.size() - 1 - size); };
    const auto used = [&](const MethodSpec& method) { return uses(method, kOptions[option].name); };
    if (std::all_of(methods.begin(), methods.end(), used)) {
        add("all");
        return names;
    }
    for (const MethodSpec& method : methods) {
        if (!used(method)) continue;
        add(size > 0 ? ", " : "");
        add(method.name);
    }
    return names;
}

Options::Options(MethodTable methods) : methods_(methods) {
    for (const OptionSpec& spec : kOptions) {
        if (*spec.fallback != '\0') spec.parse(spec.name, spec.fallback, settings_);
    }
}

void Options::set(Text name, Text value) {
    const std::size_t index = option_index(name);
    if (name == "method") find_method(methods_, trimmed(value));
    Settings changed = settings_;
    values_[index] = kOptions[index].parse(name, trimmed(value), changed);
    settings_ = std::move(changed);
}

const char* Options::get(Text name) const {
    const std::string& value = values_[option_index(name)];
    return value.empty() ? nullptr : value.c_str();
}

Options Options::in_force() const {
    const MethodSpec& method = find_method(methods_, settings_.method);
    Options full = *this;
    for (std::size_t i = 0; i < kOptionCount; ++i) {
        const Text name = kOptions[i].name;
        const bool given = !values_[i].empty();
        const bool idle = name == "moments" && settings_.tail.kind != Tail::Kind::moments;
        if (given && !uses(method, name)) {
            fail(ORME_ERROR_ARGUMENT, "method ", method.name, " does not use the option ", name, ", which is for ",
                 methods_using(methods_, i).data());
        }
        if (given && idle) fail(ORME_ERROR_ARGUMENT, "the option moments is used only with tail=moments");
        if (!given && lists(method.required, name)) {
            fail(ORME_ERROR_ARGUMENT, "method ", method.name, " needs the option ", name);
        }
        if (!given && uses(method, name) && !idle) full.values_[i] = kOptions[i].fallback;
    }
    if (settings_.minimum > settings_.maximum) {
        fail(ORME_ERROR_ARGUMENT, "minimum is ", settings_.minimum, ", but must not exceed maximum, which is ",
             settings_.maximum);
    }
    if (settings_.whole_reports && settings_.learns_offsets) {
        fail(ORME_ERROR_ARGUMENT, "combine=reports cannot go with calibrate=", get("calibrate"),
             ", as taking offsets away would change the reports; use calibrate=noise or combine=values");
    }
    return full;
}

}  // namespace orme
