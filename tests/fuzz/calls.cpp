// Any options, then any sequence of calls with awkward values.
#include <fuzzer/FuzzedDataProvider.h>

#include "fuzz/awkward.hpp"
#include "fuzz/invariants.hpp"

using namespace support;

namespace {

OptionList options_from(FuzzedDataProvider& input) {
    const std::vector<MethodCase> methods = with_variants(all_methods());
    // Most runs go to the methods that rate sources, which have the most paths.
    OptionList options = methods[input.ConsumeIntegralInRange<std::size_t>(0, 11) % methods.size()].options();
    for (int left = input.ConsumeIntegralInRange(0, 3); left > 0; --left) {
        const char* name = orme_option_name(input.ConsumeIntegralInRange<std::size_t>(1, orme_option_count() - 1));
        const char* value =
            input.PickValueInArray({"0", "1", "2", "3", "0.2", "0.49", "1e-9", "1e-300", "1e300", "true", "moments",
                                    "false", "offset", "noise", "reports", "1:0.5,3:0", ""});
        options.emplace_back(name, *value != '\0' ? value : input.ConsumeRandomLengthString(12));
    }
    return options;
}

// Seeded noise, with a few of the fuzzer's own values, so that a short input still makes a real round.
Table round_from(FuzzedDataProvider& input, std::size_t rows) {
    Random random(input.ConsumeIntegral<std::uint8_t>());
    const std::size_t dim = input.PickValueInArray({1, 1, 2, 2, 3, 0, 33, 300});
    Table table = random.round(rows, dim, input.ConsumeIntegralInRange<std::size_t>(0, rows), awkward(input));
    const double unit = input.ConsumeBool() ? awkward(input) : 1;
    const int kind = input.ConsumeIntegralInRange(0, 3);
    for (double& value : table.values) {
        if (kind == 1) value = value > 1 ? 1 : 0;
        if (kind == 2) value = std::round(value);
        value = kind == 3 && random.chance(0.8) ? kNan : value * unit;
    }
    for (int left = input.ConsumeIntegralInRange(0, 6); left > 0 && !table.values.empty(); --left) {
        table.values[input.ConsumeIntegralInRange<std::size_t>(0, table.values.size() - 1)] = awkward(input);
    }
    return table;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    FuzzedDataProvider input(data, size);
    const std::size_t sources = input.PickValueInArray({0, 0, 0, 1, 2, 5, 17, 70});
    const OptionList options = options_from(input);
    if (create_status(sources, options) != ORME_OK) return 0;
    Client client(sources, options);
    const bool takes_long_reports =
        options[0].second == "diverse" || options[0].second == "adaptive" || options[0].second == "filter";

    for (int call = 0; call < 24 && input.remaining_bytes() > 0; ++call) {
        const int kind = input.ConsumeIntegralInRange(0, 7);
        const std::size_t first = input.ConsumeIntegralInRange<std::size_t>(0, 200);
        if (kind == 7) {
            client = client.clone();
        } else if (kind == 6) {
            orme_forget_source(client.get(), names_from(first, 1)[0].c_str());
            insist_sound(client);
        } else {
            const std::size_t rows = sources > 0 ? sources : input.ConsumeIntegralInRange<std::size_t>(1, 80);
            Table table = round_from(input, rows);
            if (!takes_long_reports && table.dim > 3) table = slice_of(table, 0, 3);
            Values weights(kind == 5 ? rows : 0, 1);
            for (std::size_t i = 0; i < std::min<std::size_t>(weights.size(), 4); ++i) weights[i] = awkward(input);
            if (kind == 4) {
                std::vector<float> singles;
                for (const double value : table.values)
                    singles.push_back(static_cast<float>(std::clamp(value, -3e38, 3e38)));
                orme_push_round_f32(client.get(), singles.data(), rows, table.dim);
                insist_sound(client);
            } else {
                insist_on_push(client, table, sources > 0 ? Names{} : names_from(first, rows), weights);
            }
        }
    }
    return 0;
}
