// Any small table, with awkward values, through a review and through health.
#include <fuzzer/FuzzedDataProvider.h>

#include "fuzz/awkward.hpp"
#include "fuzz/invariants.hpp"
#include "support/results.hpp"

using namespace support;

namespace {

void insist_on_review(const Reports& reports, const OptionList& options) {
    const orme_status status = reports.status(options);
    insist(status != ORME_ERROR_INTERNAL, "no review is an internal error");
    if (status != ORME_OK) return;
    const Review review(reports, options);
    for (const double value : review.estimates()) {
        insist(std::isfinite(value) || (std::isnan(value) && review.warns(ORME_WARN_EMPTY_COORDINATE)),
               "an estimate is finite, unless its coordinate is empty");
    }
    for (const double score : review.figure("score")) insist(score >= 0 && std::isfinite(score), "a score is finite");
    Names sentences = review.episodes().texts("sentence");
    sentences.push_back(review.summary(100));
    for (const std::string& text : sentences) insist(text.find("nan") == std::string::npos, "no sentence has a NaN");
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    FuzzedDataProvider input(data, size);
    Random random(input.ConsumeIntegral<std::uint8_t>());
    const std::size_t sources = input.PickValueInArray({5, 1, 2, 3, 12});
    const std::size_t dim = input.PickValueInArray({1, 1, 1, 2, 17});
    const std::size_t rounds = input.ConsumeIntegralInRange<std::size_t>(1, 140 / dim + 9);
    OptionList options = {{"tolerance", input.PickValueInArray({"0", "0", "1", "1e300", "1e-300"})}};
    if (input.ConsumeIntegralInRange(0, 5) == 5) options.emplace_back("angles", "0");

    // From round to round, the input changes the level, the noise, the step, the missing share, or one source's line.
    Values settings = {0, 1, 0, 0};
    Values lines(2 * sources, 0);
    Reports reports;
    OptionList watching = options;
    watching.emplace_back("health", "true");
    const Client client(sources, watching);
    for (std::size_t round = 0; round < rounds; ++round) {
        const auto change = input.ConsumeIntegralInRange<std::size_t>(0, 15);
        if (change >= 12) settings[change - 12] = awkward(input);
        if (change >= 8 && change < 12) lines[random.below(lines.size())] = awkward(input);
        Table table = random.round(sources, dim);
        for (std::size_t i = 0; i < table.values.size(); ++i) {
            double value =
                (settings[0] + settings[1] * table.values[i]) * (1 + lines[i / dim * 2]) + lines[i / dim * 2 + 1];
            if (settings[2] > 0) value = settings[2] * std::round(value / settings[2]);
            table.values[i] = random.chance(settings[3] / 10) ? kNan : value;
        }
        reports.add_round(table);
        insist(client.try_push(table) != ORME_ERROR_INTERNAL, "no push is an internal error");
        if (round % 32 == 8) insist_sound(client);
    }
    insist_sound(client);
    options.emplace_back("ordered", input.ConsumeBool() ? "false" : "true");
    if (input.ConsumeBool()) {
        for (std::size_t i = 0; i < reports.when.size(); ++i)
            reports.weights.push_back(std::pow(1e-100, random.below(3)));
    }
    insist_on_review(reports, options);
    return 0;
}
