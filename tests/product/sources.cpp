// Sources that come and go, and what must not depend on their order, on threads or on restarts.
#include "base/checksum.hpp"
#include "product/common.hpp"

using namespace support;

namespace {

struct NamedRound {
    Table table;
    Names names;
    Values weights;

    Values push_to(const Client& client) const { return client.push(table, names, weights); }

    NamedRound shuffled(Random& random) const {
        NamedRound other = *this;
        const std::vector<std::size_t> order = random.permutation(table.rows);
        for (std::size_t row = 0; row < table.rows; ++row) {
            other.names[row] = names[order[row]];
            if (!weights.empty()) other.weights[row] = weights[order[row]];
            for (std::size_t i = 0; i < table.dim; ++i) other.table(row, i) = table(order[row], i);
        }
        return other;
    }
};

// Some of the `pool` names from `first` on, with gaps, in one to three dimensions, and with weights half of the time.
NamedRound ragged_round(const std::string& method, Random& random, std::size_t first, std::size_t pool, double share) {
    Names names = {std::to_string(first)};
    for (std::size_t i = 1; i < pool; ++i) {
        if (random.chance(share)) names.push_back(std::to_string(first + i));
    }
    const std::size_t dim = 1 + random.below(3);
    NamedRound round{sound_round(method, random, names.size(), dim), names, Values(random.below(2) * names.size())};
    for (double& value : round.table.values) value = random.chance(0.1) ? kAbsent : value;
    for (std::size_t i = 0; i < dim; ++i) round.table(0, i) = 1;
    for (double& weight : round.weights) weight = 0.1 * static_cast<double>(1 + random.below(3));
    return round;
}

// Calls test(method, options) for each method, by the paper's rule and with pooling and noise.
template <class Test>
void for_each_setup(Test test) {
    for (const std::string& method : kProductMethods) {
        CAPTURE(method);
        test(method, product_options(method, {{"min_group", "1"}}));
        test(method, product_options(method, {{"min_group", "6"}, {"label_noise", "true"}}));
    }
}

}  // namespace

TEST_CASE("the order in which sources arrive changes results only by rounding") {
    for_each_setup([](const std::string& method, const OptionList& options) {
        Random random(1);
        const Client one(0, options);
        const Client other(0, options);
        for (std::size_t t = 0; t < 15; ++t) {
            const NamedRound round = ragged_round(method, random, 0, 150, 0.8);
            CHECK(largest_gap(round.push_to(one), round.shuffled(random).push_to(other)) < 1e-9);
            CHECK(largest_gap(one.standard_error(), other.standard_error()) < 1e-9);
            CHECK(orme_warnings(one.get()) == orme_warnings(other.get()));
        }
    });
}

// A large round from everyone is counted by a quicker path, which the silent source closes.
TEST_CASE("a source that never reports changes no bit of a large round") {
    for (const double rate : {0.03, 0.5}) {
        for (std::size_t rows = 4096; rows < 4100; ++rows) {
            Random random(rows);
            const Client whole(rows, product_options("binary"));
            const Client gapped(rows + 1, product_options("binary"));
            for (std::size_t t = 0; t < 12; ++t) {
                Table round = random_bits(random, rows, 1, rate);
                const Values estimate = whole.push(round);
                round.values.insert(round.values.begin(), kAbsent);
                CHECK(same_bits(estimate, gapped.push(Table::column(round.values))));
                CHECK(same_bits(whole.standard_error(), gapped.standard_error()));
            }
        }
    }
}

TEST_CASE("results and saved bytes are the same at any thread count") {
    for (const char* method : {"nonparametric", "block"}) {
        Random random(2);
        const OptionList options = product_options(method, {{"label_noise", "true"}, {"horizon", "100"}});
        const Client one(0, options);
        const Client three(0, options);
        check(orme_set_threads(one.get(), 1));
        check(orme_set_threads(three.get(), 3));
        for (std::size_t t = 0; t < 3; ++t) {
            const NamedRound round = ragged_round(method, random, 0, 1600, 0.9);
            CHECK(same_bits(round.push_to(one), round.push_to(three)));
        }
        CHECK(one.save() == three.save());
    }
}

// A load renumbers every slot and recounts every group, so this also checks the running accounts of both.
TEST_CASE("under churn, restarting before every round changes no bit, and the state stays the same size") {
    constexpr std::size_t pool = 100;
    for_each_setup([](const std::string& method, const OptionList& options) {
        Random random(3);
        const Client steady(0, options);
        ragged_round(method, random, 0, pool, 1).push_to(steady);
        const std::size_t size = steady.save().size();
        for (std::size_t t = 0; t < 60; ++t) {
            const Client restarted = t % 5 == 0 ? steady.clone() : Client::load(steady.save());
            const NamedRound round = ragged_round(method, random, t, pool, t % 3 == 0 ? 0.9 : 0.04);
            CHECK(same_bits(round.push_to(steady), round.push_to(restarted)));
            for (const Client* client : {&steady, &restarted})
                check(orme_forget_source(client->get(), round.names[0].c_str()));
            REQUIRE(steady.save() == restarted.save());
        }
        CHECK(steady.save().size() <= size + 200);
    });
}

TEST_CASE("forgetting a source equals its falling silent, and if it returns it is a newcomer") {
    for (const std::string& method : kProductMethods) {
        Random random(4);
        const Client forgetful(0, product_options(method, {{"min_group", "2"}}));
        const Client mindful = forgetful.clone();
        for (std::size_t t = 0; t < 12; ++t) {
            NamedRound round = ragged_round(method, random, 0, 80, 1);
            const Values estimate = round.push_to(forgetful);
            for (std::size_t row = 0; row < 5; ++row) {
                check(orme_forget_source(forgetful.get(), round.names[7 * row].c_str()));
                round.names[7 * row].append(t + 1, '+');
            }
            CHECK(largest_gap(estimate, round.push_to(mindful)) < 1e-9);
        }
    }
}

TEST_CASE("a damaged section under a good checksum is refused, or else goes on soundly") {
    constexpr std::size_t sources = 6;
    for (const std::string& method : kProductMethods) {
        Random random(5);
        const Client client(sources, product_options(method, {{"min_group", "1"}}));
        const Table round = sound_round(method, random, sources, 1);
        client.push(round);
        const Bytes good = client.save();
        const std::size_t end = good.size() - sizeof(std::uint64_t);
        // The steps, two counts and the labels of one grouping; or else the labels of two.
        const std::size_t section = 3 * sizeof(std::uint64_t) + sources * sizeof(std::uint32_t);
        std::size_t refused = 0;
        for (std::size_t trial = 0; trial < 2 * section; ++trial) {
            Bytes bytes = good;
            bytes[end - 1 - trial / 2] ^= trial % 2 == 0 ? 1 : 0x80;
            orme::Checksum checksum;
            checksum.add(bytes.data(), end);
            for (std::size_t i = 0; i < sizeof(std::uint64_t); ++i)
                bytes[end + i] = (checksum.value() >> (8 * i)) & 0xffU;
            orme_estimator* loaded = nullptr;
            const orme_status status = orme_load(bytes.data(), bytes.size(), &loaded);
            orme_destroy(loaded);
            if (status == ORME_OK) {
                CHECK(std::isfinite(Client::load(bytes).push(round)[0]));
                continue;
            }
            CHECK(status == ORME_ERROR_FORMAT);
            ++refused;
        }
        CHECK(refused > section);
        CHECK(refused < 2 * section);
    }
}
