// Rounds come out in the order of their values, however the rows and labels are written.
#include <random>

#include "cli/reading.hpp"

using namespace reading;

namespace {

// The labels are given in rising order. They must come out so from a stream, and from a file that has them reversed.
void check_order(const std::vector<Text>& labels, const ReadOptions& options = {}) {
    std::string rising;
    std::string falling;
    std::string rounds;
    for (const Text label : labels) {
        const std::string row = concat('"', label, "\",a,1\n");
        rising += row;
        falling.insert(0, row);
        rounds += concat(rounds.empty() ? "" : "; ", label, ": a=1");
    }
    check_reads(concat("round,source,x\n", rising), rounds, options);
    check_file(concat("round,source,x\n", falling), rounds, options);
}

}  // namespace

TEST_CASE("numbers are ordered by value and printed as given") {
    check_order({"-3", "2", "09", "10.50", "1e3"});
    check_order({"0,5", "2", "10,25"});
    check_order({"1700000000000000001", "1700000000000000002", "1700000000000000003"});
    check_reads("round,source,x\n1,a,1\n1.0,b,2\n", "1: a=1 b=2");
}

TEST_CASE("dates in the usual spellings are ordered by value") {
    check_order({"2023-12-31", "2024-1-9", "2024/01/10", "2024.02.01"});
    check_order({"31/12/2023", "9/1/2024", "01/02/2024"});
    check_order({"12/31/23", "1/9/24", "02/01/24"});
    check_order({"02.01.2024", "01.02.2024"});
    check_order({"9 Dec 2023", "Jan 2nd, 2024", "Tuesday, 9 April 2024", "01-MAY-24", "2024 Sept 1", "2024年10月1日"});
    check_order({"2023-12", "Feb 2024", "03/2024", "Apr-24"});
    check_order({"2023-W52", "2024-W02", "2024-W10"});
    check_order({"Q4 2023", "2024-Q1", "2024Q2"});
    check_order({"Feb 9", "10-Feb", "Apr 1"});
}

TEST_CASE("week dates and ordinal dates are days of the calendar") {
    check_order({"2024-W05-1T22:00", "2024-W05-2T00:00", "2024-01-30T06:00", "2024W052T0700", "2024-031T00:00"});
    check_order({"2020-W53-7", "2021-004", "2021-W01-2", "2021-01-06", "2024-366", "2025-W01-3"});
    check_order({"2025-W52", "2025-W53", "2026-W01"});
    for (const Text none : {"2023-366", "2023-000", "2023-W53-1", "2023-W01-8"}) CHECK(!read_date(none).is_time());
}

TEST_CASE("numbers of any length keep their order") {
    check_order({"-18446744073709551618", "-18446744073709551617", "-9007199254740993", "-9007199254740992", "0",
                 "1700000000.000000001", "1700000000.000000002", "9223372036854775807", "9223372036854775808",
                 "18,446,744,073,709,551,617", "1.8446744073709551618E+19", "99999999999999999999999",
                 "100000000000000000000000"});
}

TEST_CASE("times are ordered by the instant") {
    check_order({"2024-01-01 9:00", "2024-01-01T10:00:00", "2024-01-01 10:00:00.25", "20240101T100001"});
    check_order({"1/13/2024 12:30 AM", "1/13/2024 9:00 am", "1/13/2024 12:00 PM", "1/13/2024 1:00:00 PM"});
    check_order({"2024-10-27T02:30+02:00", "2024-10-27T02:15:00+0100", "2024-10-27 01:20 UTC", "2024-10-26T21:30-04",
                 "Sun, 27 Oct 2024 01:40:00 GMT", "Sun Oct 27 02:50:00 CET 2024", "27/Oct/2024:02:00:00 +0000"});
    check_order({"9:05", "10:00", "10:00:30"});
    check_reads("time,sensor,x\n2024-01-01T12:00Z,a,1\n2024-01-01T17:30+05:30,b,2\n", "2024-01-01T12:00Z: a=1 b=2");
}

TEST_CASE("a date and a time in two columns make one round") {
    check_reads("Date,Time,Sensor,x\n2024-01-01,9:00,a,1\n2024-01-01,10:00,a,2\n",
                "2024-01-01 9:00: a=1; 2024-01-01 10:00: a=2");
}

TEST_CASE("other labels keep the order of first appearance") {
    check_file("round,source,x\nz,a,1\ny,a,2\n17,a,5\nz,b,3\ny,b,4\n", "z: a=1 b=3; y: a=2 b=4; 17: a=5");
    check_reads("round,source,x\n2,a,1\n1,a,2\n", "2: a=1; 1: a=2", with(&ReadOptions::order, Order::appearance));
}

TEST_CASE("a shuffled file gives the rounds of the ordered one") {
    std::vector<std::string> rows;
    for (int source = 0; source < 4; ++source) {
        for (int round = 0; round < 1200; ++round)
            rows.push_back(concat(round, ",u", source, ",", round % 7, ".5,", source, "\n"));
    }
    const auto table = [&] {
        std::string text = "wk,unit,p,q\n";
        for (const std::string& row : rows) text += row;
        return text;
    };
    // Sorted by source, no round returns within the sample, so only a look further down shows that this is long.
    const Outcome by_source = file(table());
    check_says(by_source.summary, {"long", "sorted by round"});
    std::ranges::shuffle(rows, std::mt19937(1));
    CHECK(file(table()).rounds == by_source.rounds);
    std::ranges::sort(rows, {}, [](const std::string& row) { return std::stoi(row); });
    const Outcome ordered = file(table());
    check_says(ordered.summary, {"rows in order"});
    CHECK(ordered.rounds == by_source.rounds);
    CHECK(ordered.rounds.starts_with("0: u0=0.5/0 u1=0.5/1 u2=0.5/2 u3=0.5/3; 1: u0=1.5/0"));
}

TEST_CASE("day and month are asked for only when they change the order") {
    const Text text = "round,source,x\n03/04/2024,a,1\n04/03/2024,a,2\n";
    check_says(file(text).refusal, {"line 3:", "03/04/2024", "--dates"});
    check_says(stream(text).refusal, {"line 3:", "--dates"});
    check_reads(text, "03/04/2024: a=1; 04/03/2024: a=2", with(&ReadOptions::dates, DateOrder::mdy));
    check_file(text, "04/03/2024: a=2; 03/04/2024: a=1", with(&ReadOptions::dates, DateOrder::dmy));
    check_says(file("round,source,x\n03/04,a,1\n04/03,a,2\n").refusal, {"--dates"});
    check_says(file("round,source,x\n24-03-13,a,1\n23-03-14,a,2\n").refusal, {"--dates ymd"});
    check_order({"03/04/2024", "04/04/2024"});
    check_says(file("round,source,x\n03/04/2024,a,1\n04/04/2024,a,2\n").summary,
               {"whether the day or the month is first"});
}

TEST_CASE("a file's last row may settle day and month") {
    check_file("round,source,x\n03/04/2024,a,1\n04/03/2024,a,2\n13/04/2024,a,3\n",
               "04/03/2024: a=2; 03/04/2024: a=1; 13/04/2024: a=3");
}

TEST_CASE("a round of another kind than the rest is refused") {
    for (const Text odd : {"later", "2024-02-30", "7", "2024-01-03T00:00Z"}) {
        const std::string text = concat("round,a,b\n2024-01-01,1,2\n2024-01-02,1,2\n", odd, ",2,4\n");
        for (const Outcome& outcome : {file(text), stream(text)})
            check_says(outcome.refusal, {"line 4:", odd, "--order appearance"});
    }
    check_says(file("round,a,b\n13/01/2024,1,2\n01/14/2024,1,2\n").refusal, {"line 3:", "line 2"});
    check_says(file("film,a,b\nUp,1,2\nTotal,1,2\nJaws,1,2\n").refusal, {"line 3:", "summary"});
    check_says(file("film,a,b\nUp,1,2\n", with(&ReadOptions::order, Order::value)).refusal, {"line 2:"});
}

TEST_CASE("times that may pass midnight are not sorted in silence") {
    const Text text = "time,a,b\n23:00,1,2\n00:00,3,4\n01:00,5,6\n";
    check_says(file(text).refusal, {"line 3:", "midnight", "--order"});
    check_file(text, "00:00: a=3 b=4; 01:00: a=5 b=6; 23:00: a=1 b=2", with(&ReadOptions::order, Order::value));
}

TEST_CASE("a late row in a stream is refused, and the round that it interrupts is not handed over") {
    for (const Text text : {"round,source,x\n1,a,1\n2,a,2\n1,b,3\n", "round,source,x\n1st,a,1\n2nd,a,2\n1st,b,3\n"}) {
        const Outcome outcome = stream(text);
        check_says(outcome.refusal, {"line 4:", "late"});
        CHECK(outcome.rounds.ends_with(": a=1"));
    }
}

TEST_CASE("a stream hands over a round once the next one's first row has ended") {
    for (const Text first :
         {"round,source,x\n1,a,1\n1,b,2\n2,a,3\n", "round,a,b\r1,1,2\r2,3,4\r", "Title\nwk,unit,x\n1,a,1\n2,a,3\n"}) {
        const std::string text = concat(first, "the rest has not come yet");
        Input input = Input::stream_of(text, 1);
        const ReadOptions options;
        RoundReader reader(input, options);
        std::string rest;
        CHECK_THROWS_WITH(reader.read([&](const Round& round) {
            while (input.read(rest)) {
            }
            throw std::runtime_error(round.label);
        }),
                          "1");
        CHECK(rest == "the rest has not come yet");
    }
}
