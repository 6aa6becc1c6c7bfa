#include "core/options.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "base/error.hpp"

namespace orme {
namespace {

using Text = std::string_view;

constexpr std::uint64_t kMostRounds = 1'000'000'000;
constexpr std::uint64_t kMostDirections = 1'000'000;
constexpr std::size_t kMostTailPoints = 4096;
constexpr std::uint64_t kMostKeys = 100'000'000;
// So that a sum of a few lengths of time cannot overflow. In nanoseconds it is 36 years.
constexpr std::uint64_t kLongestTime = std::uint64_t{1} << 60U;

// The options that every method takes, those of a review, and those that a feed adds to its method's.
constexpr Text kCommonOptions = "method epsilon minimum maximum health tolerance angles turn signed_angles";
constexpr Text kReviewOptions = "epsilon minimum maximum tolerance angles turn signed_angles ordered duplicates";
constexpr Text kFeedOptions = "duplicates every hold late origin silence expire max_keys max_sources";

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

std::string flag(Text name, Text text, bool& field, Text choices = "true or false") {
    const bool yes = text == "true" || text == "TRUE" || text == "True" || text == "1";
    const bool no = text == "false" || text == "FALSE" || text == "False" || text == "0";
    if (!yes && !no) fail(ORME_ERROR_ARGUMENT, name, " is ", quote(text), ", but must be ", choices);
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

template <class Field>
std::string length_of_time(Text name, Text text, Field& field, std::uint64_t least) {
    std::uint64_t length = 0;
    std::string spelling = whole(name, text, length, least, kLongestTime);
    field = static_cast<std::int64_t>(length);
    return spelling;
}

std::string origin(Text name, Text text, Settings& settings) {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), settings.origin);
    if (error != std::errc() || end != text.data() + text.size()) {
        fail(ORME_ERROR_ARGUMENT, name, " is ", quote(text), ", but must be a whole number that fits 64 bits");
    }
    return std::to_string(settings.origin);
}

std::string angles(Text name, Text text, Settings& settings) {
    std::set<std::size_t> coordinates;
    for (const Text part : split(text, ',')) {
        std::uint64_t coordinate = 0;
        whole(name, trimmed(part), coordinate, 0, ORME_MAX_DIM - 1);
        coordinates.insert(coordinate);
    }
    settings.angles.assign(coordinates.begin(), coordinates.end());
    std::string spelling;
    for (const std::size_t coordinate : coordinates) {
        if (!spelling.empty()) spelling += ',';
        spelling += std::to_string(coordinate);
    }
    return spelling;
}

std::string ordered(Text name, Text text, Settings& settings) {
    settings.ordered.reset();
    return text == "auto" ? std::string(text) : flag(name, text, settings.ordered.emplace(), "true, false or auto");
}

std::string duplicates(Text name, Text text, Settings& settings) {
    constexpr std::array<Text, 4> names = {"error", "mean", "first", "last"};
    const auto* const found = std::find(names.begin(), names.end(), text);
    if (found == names.end()) {
        fail(ORME_ERROR_ARGUMENT, name, " is ", quote(text), ", but must be error, mean, first or last");
    }
    settings.duplicates = static_cast<Duplicates>(found - names.begin());
    return std::string(text);
}

// clang-format off
constexpr std::array<OptionSpec, kOptionCount> kOptions = {{
    {"method", "adaptive", "adaptive, diverse, filter, binary, gaussian, nonparametric or block",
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
    {"scale", "", "the standard deviation of sound reports, or the unit of the tail bound; required, except by adaptive, "
                  "which takes it as a floor under the scale that it learns",
     [](Text name, Text text, Settings& s) {
         return number(name, text, s.scale, [](double v) { return v > 0; }, "above 0");
     }},
    {"tail", "subgaussian", "the tail bound of sound reports: subgaussian, moments, or (not for filter) points q:F,q:F,...",
     tail},
    {"moments", "4", "with tail=moments, the number of bounded moments; 2 is bounded covariance (filter only)",
     [](Text name, Text text, Settings& s) {
         return number(name, text, s.moments, [](double v) { return v >= 2; }, "at least 2");
     }},
    {"gamma", "1", "an upper bound on the mean of sound reports",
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
    {"safeguard", "true", "true keeps the estimate near the median whatever a minority does; false suits sound sources "
                          "that form clusters, and relies on at most epsilon being bad",
     [](Text name, Text text, Settings& s) { return flag(name, text, s.safeguard); }},
    {"calibrate", "none", "what to learn of each source and correct for: none, offset (it reads high or low), noise "
                          "(the quiet count for more) or both",
     calibrate},
    {"combine", "values", "values cuts wild values one by one; reports gives each source one weight for its whole "
                          "report, which keeps order and sums",
     combine},
    {"explain", "false", "true records which values each round cut, and how far the safeguard moved the estimate",
     [](Text name, Text text, Settings& s) { return flag(name, text, s.explain); }},
    {"health", "false", "true also judges the sources as the rounds come, and raises alerts; a feed does by default",
     [](Text name, Text text, Settings& s) { return flag(name, text, s.health); }},
    {"tolerance", "0", "in a review, or with health: a gap, in the data's unit, that is never a fault",
     [](Text name, Text text, Settings& s) {
         return number(name, text, s.tolerance, [](double v) { return v >= 0; }, "at least 0");
     }},
    {"angles", "", "the coordinates that are directions, counted from 0, with commas", angles},
    {"turn", "360", "a full turn, in the unit of the angles",
     [](Text name, Text text, Settings& s) {
         return number(name, text, s.turn, [](double v) { return v >= 1e-100 && v <= 1e100; }, "from 1e-100 to 1e100");
     }},
    {"signed_angles", "false", "true gives an angle's estimate within half a turn of 0; false gives it from 0 up",
     [](Text name, Text text, Settings& s) { return flag(name, text, s.signed_angles); }},
    {"ordered", "true", "false if the order of the rounds means nothing, as with rated items; auto is true unless most "
                        "sources report in under a tenth of the rounds",
     ordered},
    {"duplicates", "", "if a source reports twice in a round: error (a review's default), mean (a feed's), first or last",
     duplicates},
    {"every", "", "the length of a round; required",
     [](Text name, Text text, Settings& s) { return length_of_time(name, text, s.every, 1); }},
    {"hold", "0", "how long a source's last value is carried into rounds in which it is silent",
     [](Text name, Text text, Settings& s) { return length_of_time(name, text, s.hold, 0); }},
    {"late", "", "how long past its end a round waits for readings; one round by default",
     [](Text name, Text text, Settings& s) { return length_of_time(name, text, s.late, 0); }},
    {"origin", "0", "a time at which a round starts", origin},
    {"silence", "", "a source that sends nothing for this long raises an alert; 0 is never, and by default it follows "
                    "the source's own pace",
     [](Text name, Text text, Settings& s) { return length_of_time(name, text, s.silence, 0); }},
    {"expire", "", "a source or a key that sends nothing for this long is forgotten; by default none is",
     [](Text name, Text text, Settings& s) { return length_of_time(name, text, s.expire, 1); }},
    {"max_keys", "1000000", "the most keys; a reading for one more is refused",
     [](Text name, Text text, Settings& s) { return whole(name, text, s.max_keys, 1, kMostKeys); }},
    {"max_sources", "100000", "the most sources of one key; a reading from one more is refused",
     [](Text name, Text text, Settings& s) { return whole(name, text, s.max_sources, 1, ORME_MAX_SOURCES); }},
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
    return lists(kCommonOptions, option) || lists(method.required, option) || lists(method.optional, option);
}

bool uses(Job job, const MethodSpec& method, Text option) {
    if (job == Job::review) return lists(kReviewOptions, option);
    return uses(method, option) || (job == Job::feed && lists(kFeedOptions, option));
}

// An option that has an effect only beside another one: that other one, if it is lacking.
const char* lacking(Text option, const Settings& settings, Job job) {
    if (option == "moments" && settings.tail.kind != Tail::Kind::moments) return "tail=moments";
    if (option == "tolerance" && job != Job::review && !settings.health) return "health=true";
    if ((option == "turn" || option == "signed_angles") && settings.angles.empty()) return "angles";
    return nullptr;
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
    const auto list = [&](Text name, bool is_user) {
        add(is_user && size > 0 ? ", " : "");
        add(is_user ? name : "");
    };
    for (const MethodSpec& method : methods) list(method.name, used(method));
    list("review", lists(kReviewOptions, kOptions[option].name));
    list("feed", lists(kFeedOptions, kOptions[option].name));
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

Options Options::for_estimator() const {
    Options options(methods_);
    for (std::size_t i = 0; i < kOptionCount; ++i) {
        if (!values_[i].empty() && !lists(kFeedOptions, kOptions[i].name)) options.set(kOptions[i].name, values_[i]);
    }
    return options;
}

Options Options::in_force(Job job) const {
    const MethodSpec& method = find_method(methods_, settings_.method);
    const std::string user = job == Job::review ? "a review" : "method " + settings_.method;
    Options full = *this;
    if (job == Job::feed && get("health") == nullptr) full.set("health", "true");
    if (job == Job::feed && get("every") == nullptr) fail(ORME_ERROR_ARGUMENT, "a feed needs the option every");
    if (job != Job::estimator && !settings_.duplicates) full.set("duplicates", job == Job::feed ? "mean" : "error");
    for (std::size_t i = 0; i < kOptionCount; ++i) {
        const Text name = kOptions[i].name;
        const bool given = !full.values_[i].empty();
        const bool used = uses(job, method, name);
        const char* const needed = lacking(name, full.settings_, job);
        if (given && !used) {
            const MethodNames users = methods_using(methods_, i);
            fail(ORME_ERROR_ARGUMENT, user, " does not use the option ", name, ", which is for ",
                 Text(users.data()) == "all" ? "an estimator" : users.data());
        }
        if (given && needed != nullptr) fail(ORME_ERROR_ARGUMENT, "the option ", name, " is used only with ", needed);
        if (!given && used && lists(method.required, name)) fail(ORME_ERROR_ARGUMENT, user, " needs the option ", name);
        if (!given && used && needed == nullptr) full.values_[i] = kOptions[i].fallback;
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
