#include "diagnose/fault.hpp"

#include <array>
#include <charconv>

namespace orme::cli::diagnose {
namespace {

// A factor nearer to 0 than this is no response to speak of.
constexpr double kLeastResponse = 0.25;

std::string high_or_low(double gap) { return concat(rounded(std::abs(gap)), gap > 0 ? " high" : " low"); }

std::string round_name(const std::string& label, bool approximate) {
    const bool number = !label.empty() && std::ranges::all_of(label, is_digit);
    return concat(approximate ? "about " : "", number ? "round " + printable(label) : quote(label));
}

std::string period(const Fault& fault) {
    const std::string since = fault.since ? round_name(*fault.since, fault.approximate) : "";
    if (!fault.until) return fault.since ? " since " + since : "";
    const std::string until = round_name(*fault.until, fault.approximate);
    return fault.since ? concat(" from ", since, " to ", until) : " until " + until;
}

std::string gain_words(const Fault& fault) {
    if (std::abs(fault.rate) < kLeastResponse) {
        return concat("barely follows the estimate (", with_decimals(std::abs(fault.rate), 2), " of each move)");
    }
    // Enough to show how the factor differs from 1.
    const double excess = std::abs(fault.rate - 1);
    const int digits = excess < 0.05 ? 4 : excess < 0.5 ? 3 : 2;
    const std::string added = concat(fault.size > 0 ? " plus " : " minus ", rounded(std::abs(fault.size)));
    return concat("reads ", rounded(fault.rate, digits), " times the estimate", fault.size == 0 ? "" : added);
}

std::string spike_words(const Fault& fault) {
    const std::string size = !std::isnan(fault.value) ? concat("to ", fault.value)
                             : fault.uneven ? concat("by about ", rounded(std::abs(fault.size)), " either way")
                                            : "about " + high_or_low(fault.size);
    return concat("spikes ", size, " in ", rounded(100 * fault.rate),
                  fault.across_columns ? "% of its values" : "% of its reports");
}

std::string together_words(const Fault& fault) {
    std::vector<std::string> names;
    for (const std::string& name : fault.partners) names.push_back(printable(name));
    const std::size_t unnamed = fault.group_size - 1 - names.size();
    return concat("moves together with ", listed(names), unnamed > 0 ? " and " + counted(unnamed, "other") : "",
                  " (correlation ", with_decimals(fault.rate, 2), ")");
}

std::string doubt_words(const Fault& fault) {
    switch (fault.doubt) {
        case Doubt::few_reports:
            return "unclear: too few reports in this run";
        case Doubt::looks_sound:
            return concat(
                "unclear: about as close to the estimate as the others in ",
                fault.examined_columns > 0 ? concat("the ", fault.examined_columns, " columns examined") : "this run");
        case Doubt::too_large:
            return "unclear: its values are too far off to measure";
        case Doubt::mixed:
            break;
    }
    return concat("unclear: no one pattern fits, but it is about ", rounded(fault.size), " off");
}

std::string other_columns(const Fault& fault) {
    if (fault.other_columns == 0) return "";
    if (fault.examined_columns == 0) return "; also off in " + counted(fault.other_columns, "other column");
    return concat("; also off in ", fault.other_columns, " of the ", fault.examined_columns - 1, " others examined");
}

std::string symptom(const Fault& fault) {
    switch (fault.kind) {
        case FaultKind::offset:
            return concat("reads ", high_or_low(fault.size), fault.uneven ? " on average" : "");
        case FaultKind::drift:
            return concat("drifts ", fault.rate > 0 ? "up " : "down ", rounded(std::abs(fault.rate)), " a round");
        case FaultKind::gain:
            return gain_words(fault);
        case FaultKind::noisy:
            return std::isnan(fault.rate) ? concat("varies by ", rounded(fault.size), " while the others are steady")
                                          : concat(rounded(fault.rate), " times as noisy as the others");
        case FaultKind::spikes:
            return spike_words(fault);
        case FaultKind::stuck:
            return concat("stuck at ", fault.value);
        case FaultKind::together:
            return together_words(fault);
        case FaultKind::unclear:
            break;
    }
    return doubt_words(fault);
}

}  // namespace

Text name_of(FaultKind kind) {
    constexpr std::array<Text, 8> names = {"offset", "drift", "gain",     "noisy",
                                           "spikes", "stuck", "together", "unclear"};
    return names.at(static_cast<std::size_t>(kind));
}

std::string in_words(const Fault& fault) {
    return concat(symptom(fault), fault.column.empty() ? "" : " in " + quote(fault.column), period(fault),
                  fault.kind == FaultKind::drift ? ", reaching " + high_or_low(fault.size) : "", other_columns(fault));
}

std::string rounded(double value, int digits) {
    const double size = std::abs(value);
    if (size >= std::pow(10.0, digits) - 0.5 && size < 1e9) return with_decimals(value, 0);
    std::array<char, 32> text{};
    return {text.data(),
            std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::general, digits).ptr};
}

}  // namespace orme::cli::diagnose
