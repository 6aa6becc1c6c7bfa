#include "review/diagnosis/fault.hpp"

#include <array>

#include "base/words.hpp"

namespace orme::review {
namespace {

// A factor nearer to 0 than this is no response to speak of.
constexpr double kLeastResponse = 0.25;

std::string high_or_low(double gap) { return concat(rounded(std::abs(gap)), gap > 0 ? " high" : " low"); }

std::string gain_words(const Fault& fault) {
    if (std::abs(fault.rate) < kLeastResponse) {
        return concat("barely follows the estimate (", with_decimals(std::abs(fault.rate), 2), " of each move)");
    }
    if (std::isnan(fault.value)) {
        return concat(fault.rate < 0 ? "moves against the estimate (" : "follows the estimate in part (",
                      with_decimals(std::abs(fault.rate), 2), " of each move)");
    }
    // Enough to show how the factor differs from 1.
    const double excess = std::abs(fault.rate - 1);
    const int digits = excess < 0.05 ? 4 : excess < 0.5 ? 3 : 2;
    const std::string added = concat(fault.value > 0 ? " plus " : " minus ", rounded(std::abs(fault.value)));
    return concat("reads ", rounded(fault.rate, digits), " times the estimate", fault.value == 0 ? "" : added);
}

std::string spike_words(const Fault& fault, const char* noun) {
    const std::string size = !std::isnan(fault.value) ? concat("to ", fault.value)
                             : fault.uneven ? concat("by about ", rounded(std::abs(fault.size)), " either way")
                                            : concat("about ", high_or_low(fault.size));
    if (std::isnan(fault.rate)) return concat("spikes ", size);
    return concat("spikes ", size, " in ", rounded(100 * fault.rate), "% of its ", noun);
}

std::string lag_words(const Fault& fault) {
    const std::string rounds = rounded(std::abs(fault.rate));
    return concat("reads ", rounds, rounds == "1" ? " round " : " rounds ", fault.rate > 0 ? "late" : "early");
}

std::string doubt_words(const Fault& fault) {
    switch (fault.doubt) {
        case Doubt::few_reports:
            return "unclear: too few reports";
        case Doubt::looks_sound:
            return "unclear: about as close to the estimate as the others";
        case Doubt::too_large:
            return "unclear: its values are too far off to measure";
        case Doubt::mixed:
            break;
    }
    return concat("unclear: no one pattern fits, but it is about ", rounded(fault.size), " off");
}

std::string symptom(const Fault& fault, const char* noun) {
    switch (fault.kind) {
        case FaultKind::offset:
            return concat("reads ", high_or_low(fault.size), fault.uneven ? " on average" : "");
        case FaultKind::drift:
            return concat("drifts ", fault.rate > 0 ? "up " : "down ", rounded(std::abs(fault.rate)), " a round");
        case FaultKind::gain:
            return gain_words(fault);
        case FaultKind::noisy:
            return concat(rounded(fault.rate), " times as noisy as the others");
        case FaultKind::spikes:
            return spike_words(fault, noun);
        case FaultKind::stuck:
            return concat("stuck at ", fault.value);
        case FaultKind::together:
            return "moves together";
        case FaultKind::lag:
            return lag_words(fault);
        case FaultKind::unclear:
            break;
    }
    return doubt_words(fault);
}

}  // namespace

const char* name_of(FaultKind kind) noexcept {
    constexpr std::array names = {"offset", "drift", "gain", "noisy", "spikes", "stuck", "together", "lag", "unclear"};
    return names[static_cast<std::size_t>(kind)];
}

std::string in_words(const Fault& fault, const std::string& where, const char* noun) {
    return concat(symptom(fault, noun), where,
                  fault.kind == FaultKind::drift ? concat(", reaching ", high_or_low(fault.size)) : "");
}

}  // namespace orme::review
