// Any bytes are either read or refused with a message. What is read is well formed, and does not depend on how the
// bytes are cut into pieces. The last three bytes choose the options.
#include "read/reader.hpp"

#include <cmath>
#include <cstdlib>
#include <set>

#include "common/csv.hpp"
#include "common/failure.hpp"

namespace {

using namespace orme::cli;
using orme::listed;

void require(bool holds) {
    if (!holds) std::abort();
}

ReadOptions options_for(unsigned choice) {
    ReadOptions options;
    if (choice < 128) return options;  // so that plain text is read as a user's file is
    if ((choice & 1U) != 0) options.duplicates = Duplicates::mean;
    if ((choice & 2U) != 0) options.order = Order::appearance;
    if ((choice & 4U) != 0) options.units = options.missing = {"%", "-1"};
    constexpr std::array<void (*)(ReadOptions&), 16> settings = {[](ReadOptions&) {},
                                                                 [](ReadOptions& o) { o.layout = Layout::long_form; },
                                                                 [](ReadOptions& o) { o.layout = Layout::wide_form; },
                                                                 [](ReadOptions& o) { o.number_rows = true; },
                                                                 [](ReadOptions& o) { o.round = {"1,2"}; },
                                                                 [](ReadOptions& o) { o.source = "2"; },
                                                                 [](ReadOptions& o) { o.values = {"3"}; },
                                                                 [](ReadOptions& o) { o.weights = "4"; },
                                                                 [](ReadOptions& o) { o.ignore = {"1"}; },
                                                                 [](ReadOptions& o) { o.header_line = 0; },
                                                                 [](ReadOptions& o) { o.header_line = 2; },
                                                                 [](ReadOptions& o) { o.delimiter = ' '; },
                                                                 [](ReadOptions& o) { o.decimal = Decimal::comma; },
                                                                 [](ReadOptions& o) { o.dates = DateOrder::ymd; },
                                                                 [](ReadOptions& o) { o.order = Order::value; },
                                                                 [](ReadOptions& o) { o.encoding = "UTF-16BE"; }};
    settings.at(choice >> 3U & 15U)(options);
    return options;
}

void choose_more(unsigned choice, ReadOptions& options) {
    if (choice < 128) return;
    if ((choice & 1U) != 0) options.every = (choice & 2U) != 0 ? kDay : 10 * kMinute;
    if ((choice & 5U) == 5) options.hold = 3 * options.every;
    if ((choice & 8U) != 0) options.skip_bad_rows = true;
    constexpr std::array<void (*)(ReadOptions&), 8> settings = {[](ReadOptions&) {},
                                                                [](ReadOptions& o) { o.layout = Layout::by_source; },
                                                                [](ReadOptions& o) { o.variable = {"3"}; },
                                                                [](ReadOptions& o) { o.where = {"2!=a"}; },
                                                                [](ReadOptions& o) { o.angles = {"3"}; },
                                                                [](ReadOptions& o) {
                                                                    o.units = {"W", "kg"};
                                                                },
                                                                [](ReadOptions& o) { o.zone = "+05:30"; },
                                                                [](ReadOptions& o) { o.zone = "Europe/Berlin"; }};
    settings.at(choice >> 4U & 7U)(options);
}

void append_round(std::string& out, const Round& round, std::size_t dim) {
    require(!round.label.empty() && round.dim == dim && round.values.size() == round.names.size() * dim);
    require(round.weights.empty() || round.weights.size() == round.names.size());
    require(std::set<Text>(round.names.begin(), round.names.end()).size() == round.names.size());
    for (const double weight : round.weights) require(weight >= 0);
    append_cell(out, round.label);
    for (const Text name : round.names) {
        require(!name.empty());
        append_cell(out, name);
    }
    append_values(out, round.values);
}

// Everything that was read, or nothing if the input is refused.
std::optional<std::string> transcript(std::vector<Input> inputs, const ReadOptions& options) {
    std::string out;
    try {
        RoundReader reader(inputs, options);
        const std::size_t dim = reader.value_names().size();
        reader.read([&](const Round& round) { append_round(out, round, dim); });
        out += listed(reader.description()) + listed(reader.notes()) + listed(reader.warnings());
    } catch (const Failure& failure) {
        const Text message = failure.what();
        require(failure.status() == kBadInput && is_utf8(message) && message.find('\n') == Text::npos);
        return std::nullopt;
    }
    require(is_utf8(out));
    return out;
}

// A form feed parts two files.
std::vector<Input> inputs_of(Text bytes, bool is_stream, std::size_t piece) {
    const auto open = is_stream ? Input::stream_of : Input::file_of;
    const std::size_t cut = bytes.starts_with("PK") || bytes.starts_with('\x1F') ? Text::npos : bytes.find('\f');
    std::vector<Input> inputs;
    inputs.push_back(open(bytes.substr(0, cut), piece, "a.csv"));
    if (cut != Text::npos) inputs.push_back(open(bytes.substr(cut + 1), piece, "b.csv"));
    return inputs;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    if (size < 3) return 0;
    const Text bytes(reinterpret_cast<const char*>(data), size - 3);
    ReadOptions options = options_for(data[size - 1]);
    choose_more(data[size - 3], options);
    const bool is_stream = (data[size - 2] & 1U) != 0;
    const std::size_t piece = 1 + (data[size - 2] >> 1U);
    const auto whole = transcript(inputs_of(bytes, is_stream, SIZE_MAX), options);
    const auto in_pieces = transcript(inputs_of(bytes, is_stream, piece), options);
    // Damage to packed bytes may show before or after the rows that it spoils.
    require(whole == in_pieces || bytes.starts_with('\x1F'));
    return 0;
}
