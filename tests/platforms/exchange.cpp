// Carries saved state from one platform to another.
// `exchange save FOLDER` saves a state for each case, and the results that it gets by going on from there.
// `exchange check FOLDER...` goes on from each folder's states, and compares its own results with those.
#include <cstdio>
#include <cstring>
#include <functional>

#include "support/files.hpp"
#include "support/methods.hpp"

using namespace support;

namespace {

constexpr std::size_t kRounds = 20;
// The sound standard deviation is 1. History keeps values in steps of a fraction of that, so a difference in the last
// bit now and then moves one by a whole step.
constexpr double kTolerance = 1e-4;

struct Case {
    MethodCase method;
    std::size_t rows;
    std::size_t dim;
    bool single = false;  // float32
    std::string name() const { return method.name + "-" + std::to_string(rows) + "x" + std::to_string(dim); }
};

std::vector<Case> cases() {
    std::vector<Case> all;
    for (const MethodCase& method : all_methods()) all.push_back({method, 70, 2});
    for (const MethodCase& method : rating_methods()) {
        all.push_back({method, 5, 3});
        all.push_back({method, 600, 1});
        all.push_back({method, 30, 300});
        all.push_back({method, 40, 4000, true});
    }
    all.push_back({{"adaptive", {{"calibrate", "both"}}, true}, 12, 4});
    all.push_back({{"adaptive", {{"combine", "reports"}}, true}, 20, 100});
    return all;
}

// These are sums of uniform numbers, as the platforms' logarithms and cosines differ in the last bit.
Table next_round(const Case& shape, Random& random) {
    Table table(shape.rows, shape.dim);
    for (std::size_t column = 0; column < shape.dim; ++column) {
        const double lean = 3 * random.sign();
        for (std::size_t row = 0; row < shape.rows; ++row) {
            double value = row < shape.rows / 10 ? lean - 6 : -6;
            for (int term = 0; term < 12; ++term) value += random.uniform();
            if (column % 5 == 1) value = std::max(0.0, value);
            if (shape.method.name == "binary") value = value > 0.5 ? 1 : 0;
            table(row, column) = column < 3 && random.chance(0.03) ? kNan : value;
        }
    }
    return table;
}

// Every round's estimate and trust.
Values push_rounds(const Client& client, const Case& shape, std::uint64_t seed) {
    Random random(seed);
    Values results;
    const auto keep = [&](const Values& more) { results.insert(results.end(), more.begin(), more.end()); };
    for (std::size_t round = 0; round < kRounds; ++round) {
        const Table table = next_round(shape, random);
        const std::vector<float> single(table.values.begin(), table.values.end());
        check(shape.single ? orme_push_round_f32(client.get(), single.data(), shape.rows, shape.dim)
                           : client.try_push(table));
        keep(client.estimate());
        if (shape.method.rates_sources()) keep(client.trust());
    }
    return results;
}

void save(const std::string& folder) {
    for (const Case& shape : cases()) {
        const std::string stem = folder + "/" + shape.name();
        const Client client(shape.rows, shape.method.options());
        check(orme_set_note(client.get(), "température\r\n🌡"));
        push_rounds(client, shape, 1);
        fs::create_directories(path_of(folder));
        check(orme_save_file(client.get(), (stem + ".orme").c_str()));
        const Values results = push_rounds(client, shape, 2);
        write_file(stem + ".results", {reinterpret_cast<const char*>(results.data()), results.size() * sizeof(double)});
    }
}

bool agrees_with(const std::string& folder) {
    double in_double = 0;
    double in_single = 0;
    bool whole = true;
    for (const Case& shape : cases()) {
        const std::string stem = folder + "/" + shape.name();
        const Client client = Client::load_file(stem + ".orme");
        const bool same_state = client.save() == contents_of(stem + ".orme");
        const Bytes bytes = contents_of(stem + ".results");
        Values theirs(bytes.size() / sizeof(double));
        std::memcpy(theirs.data(), bytes.data(), theirs.size() * sizeof(double));
        const double gap = largest_gap(push_rounds(client, shape, 2), theirs);
        if (!same_state) std::printf("%s: it saves other bytes than it loaded\n", stem.c_str());
        if (gap > kTolerance) std::printf("%s: the results differ by %.2g\n", stem.c_str(), gap);
        whole = whole && same_state;
        double& largest = shape.single ? in_single : in_double;
        largest = std::max(largest, gap);
    }
    std::printf("From %s, with %s kernels: the largest gap is %.2g in double and %.2g in float32\n",
                folder.substr(folder.rfind('/') + 1).c_str(), orme_instruction_set(), in_double, in_single);
    return whole && std::max(in_double, in_single) <= kTolerance;
}

}  // namespace

int main(int argc, char** argv) try {
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    if (arguments.size() == 2 && arguments[0] == "save") {
        save(arguments[1]);
        return 0;
    }
    if (arguments.size() < 2 || arguments[0] != "check") throw std::invalid_argument("give save or check, and folders");
    return std::count_if(arguments.begin() + 1, arguments.end(), std::not_fn(agrees_with)) == 0 ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "exchange: %s\n", error.what());
    return 2;
}
