// Every row that is read is either used, or left out for a reason that the summary and the JSON name.
#include <algorithm>
#include <random>
#include <string>
#include <vector>

#include "cli/reading.hpp"

using namespace reading;

namespace {

// An untidy file, and what became of each of its rows.
struct Log {
    std::string text;
    Omissions expected;

    void add(const std::string& row) {
        text += concat(row, "\n");
        ++expected.rows_read;
    }
    void add(const std::string& row, Omission Omissions::*reason) {
        add(row);
        ++(expected.*reason).count;
    }
    void add_used(const std::string& row, std::uint64_t reports) {
        add(row);
        ++expected.rows_used;
        expected.reports_read += reports;
    }
};

Log random_log(std::mt19937& random, bool wide, bool in_order) {
    const std::string header = wide ? "round,kind,a,b" : "round,source,kind,x";
    Log log;
    if (random() % 2 == 0) log.add("Pump house", &Omissions::titles);
    log.text += concat(header, "\n");
    std::vector<int> rounds = {1, 2, 3, 4, 5, 6, 7, 8, 9};
    for (std::size_t i = rounds.size(); !in_order && i > 1; --i) std::swap(rounds[i - 1], rounds[random() % i]);
    for (const int round : rounds) {
        const auto row = [&](Text source, Text kind, Text value) {
            return wide ? concat(round, ",", kind, ",", value, ",", value)
                        : concat(round, ",", source, ",", kind, ",", value);
        };
        const std::uint64_t reports = wide ? 2 : 1;
        log.add_used(row("a", "live", "1.5"), reports);
        if (!wide) log.add_used(row("b", "live", "2.5"), reports);
        if (round == rounds[0]) continue;
        if (random() % 3 == 0) log.add(row("c", "test", "9"), &Omissions::unwanted);
        if (random() % 3 == 0) log.add(row("d", "live", "NA"), &Omissions::no_value);
        if (random() % 3 == 0) log.add(row("e", "live", "oops"), &Omissions::bad_rows);
        if (random() % 4 == 0) log.add(row("f", "live", "1,2,3"), &Omissions::bad_rows);
        if (random() % 4 == 0) log.add("# restarted", &Omissions::comments);
        if (random() % 4 == 0) log.add(header, &Omissions::comments);
        if (random() % 4 == 0) log.text += "\n";
        if (random() % 4 == 0) {
            log.add_used(row("a", "live", "1.25"), reports);
            log.expected.repeats.count += reports;
        }
    }
    if (random() % 2 == 0) log.add(wide ? "Total,,5,5" : "Total,,,5", &Omissions::summaries);
    if (random() % 2 == 0) log.add("Checked on Monday", &Omissions::remarks);
    return log;
}

}  // namespace

TEST_CASE("the counts of rows and reports add up, and each is under its own reason") {
    std::mt19937 random(7);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
    ReadOptions options = with(&ReadOptions::where, "kind!=test", with(&ReadOptions::skip_bad_rows, true));
    options.duplicates = Duplicates::first;
    for (int trial = 0; trial < 120; ++trial) {
        const bool in_order = trial % 4 < 2;
        const Log log = random_log(random, trial % 2 == 0, in_order);
        INFO(log.text);
        const Outcome outcome = file(log.text, options);
        REQUIRE(outcome.refusal == "");
        CHECK(outcome.omissions.json() == log.expected.json());
        const auto handed_over = static_cast<std::uint64_t>(std::ranges::count(outcome.rounds, '='));
        CHECK(handed_over + log.expected.repeats.count == log.expected.reports_read);
        if (in_order) CHECK(stream(log.text, options).omissions.json() == log.expected.json());
    }
}

TEST_CASE("the summary and the JSON give the same account") {
    const Outcome outcome =
        file("Pumps\nround,source,x\n1,a,1\n1,b,NA\n1,a,2\n", with(&ReadOptions::duplicates, Duplicates::last));
    check_says(outcome.summary, {"Rows: 4 read, 2 used; left out: 1 above the header, 1 with no value. "
                                 "Reports: 2 read, 1 used; left out: 1 repeated"});
    CHECK(outcome.omissions.json() == R"({"rows":{"read":4,"used":2,"left_out":{"title":1,"no_value":1}},)"
                                      R"("reports":{"read":2,"used":1,"left_out":{"duplicate":1}}})");
}

TEST_CASE("JSON objects and rows that are sources are counted too") {
    const Text objects = "{\"t\":1,\"a\":1,\"b\":2}\n{}\noffline\n{\"t\":2,\"a\":null}\n";
    check_says(file(objects, with(&ReadOptions::skip_bad_rows, true)).summary,
               {"Rows: 4 read, 1 used; left out: 1 unreadable, 2 with no value"});
    const Omissions raters = file("rater,song A,song B\nu1,1,2\nu2,NA,4\nu3,,\n").omissions;
    CHECK(raters.line() == "Rows: 3 read, 2 used; left out: 1 with no value");
    CHECK(raters.reports_read == 3);
}
