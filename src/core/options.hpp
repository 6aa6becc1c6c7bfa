// The options: one table drives parsing, validation, help and the saved form.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace orme {

// A bound on the chance that a sound value lies far from its mean, in units of `scale`.
struct Tail {
    enum class Kind { subgaussian, moments, points };
    struct Point {
        double distance;  // rising from point to point
        double chance;    // never rising
    };
    Kind kind = Kind::subgaussian;
    std::vector<Point> points;
};

// What to do when a source reports twice in a round.
enum class Duplicates { error, mean, first, last };

// The options as the methods read them. The defaults are in the table.
struct Settings {
    std::string method;
    double epsilon = 0;
    double minimum = std::numeric_limits<double>::lowest();
    double maximum = std::numeric_limits<double>::max();
    std::uint64_t window = 0;
    double scale = 0;  // 0 if not given
    Tail tail;
    double moments = 0;
    double gamma = 0;
    std::uint64_t horizon = 0;
    std::uint64_t min_group = 0;
    bool label_noise = false;
    std::uint64_t directions = 0;  // 0 if not given
    std::uint64_t seed = 0;
    bool safeguard = false;
    bool learns_offsets = false;
    bool learns_noise = false;
    bool whole_reports = false;
    bool explain = false;
    bool health = false;
    double tolerance = 0;
    std::vector<std::size_t> angles;  // coordinates, rising
    double turn = 0;
    bool signed_angles = false;

    std::optional<bool> ordered;           // none for auto
    std::optional<Duplicates> duplicates;  // none if not given

    // Times, in the caller's unit.
    std::int64_t every = 0;
    std::int64_t hold = 0;
    std::optional<std::int64_t> late;
    std::int64_t origin = 0;
    std::optional<std::int64_t> silence;
    std::optional<std::int64_t> expire;
    std::uint64_t max_keys = 0;
    std::uint64_t max_sources = 0;
};

struct OptionSpec {
    const char* name;
    const char* fallback;  // "" if there is no default
    const char* help;
    // Stores the value in the settings and returns its standard spelling, or throws.
    std::string (*parse)(std::string_view name, std::string_view text, Settings& settings);
};

constexpr std::size_t kOptionCount = 33;
std::span<const OptionSpec, kOptionCount> option_table();

class Method;

struct MethodSpec {
    const char* name;
    const char* required;  // options, parted by spaces, beyond those that every method takes
    const char* optional;
    // `sources` is 0 if they are known by name. Throws if the settings do not suit the method.
    std::unique_ptr<Method> (*make)(const Settings& settings, std::size_t sources);
};

using MethodTable = std::span<const MethodSpec>;

// Throws if there is none of this name.
const MethodSpec& find_method(MethodTable methods, std::string_view name);

// What a set of options is for. A feed takes an estimator's options, and more.
enum class Job { estimator, review, feed };

// "all" if every method uses an option, or else the names of the methods and jobs that do. The buffer is fixed, as the
// C call that wants it cannot fail.
using MethodNames = std::array<char, 256>;
MethodNames methods_using(MethodTable methods, std::size_t option) noexcept;

class Options {
public:
    explicit Options(MethodTable methods);

    void set(std::string_view name, std::string_view value);
    // The standard spelling of the value, or nullptr if none was set.
    const char* get(std::string_view name) const;

    // Checks that the options fit the job, the method and each other, and spells out the defaults that are used.
    Options in_force(Job job = Job::estimator) const;
    // Those of a feed's options that are for its estimators.
    Options for_estimator() const;
    const Settings& settings() const noexcept { return settings_; }

private:
    MethodTable methods_;
    std::array<std::string, kOptionCount> values_;
    Settings settings_;
};

}  // namespace orme
