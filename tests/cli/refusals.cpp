// What cannot be read for certain is refused, with the line, the cause and the flag that settles it.
#include "cli/reading.hpp"

using namespace reading;

TEST_CASE("1,234 is refused unless something says what it is") {
    const Text text = "round;source;x\n1;a;987\n1;b;1,234\n";
    check_says(file(text).refusal, {"line 3:", "\"1,234\"", "--decimal"});
    check_says(stream(text).refusal, {"line 3:", "--decimal"});
    check_reads(text, "1: a=987 b=1234", with(&ReadOptions::decimal, Decimal::point));
    check_reads(text, "1: a=987 b=1.234", with(&ReadOptions::decimal, Decimal::comma));
    check_file(concat(text, "2;a;1\n3;a;0,5\n"), "1: a=987 b=1.234; 2: a=1; 3: a=0.5");
    check_file(concat(text, "2;a;1\n3;a;1,000,000\n"), "1: a=987 b=1234; 2: a=1; 3: a=1000000");
}

TEST_CASE("1.234 is in doubt between semicolons, and elsewhere is a decimal with a note") {
    check_says(file("round;source;x\n1;a;1.234\n").refusal, {"line 2:", "--decimal"});
    const Outcome outcome = file("round,source,x\n1,a,1.234\n");
    CHECK(outcome.rounds == "1: a=1.234");
    check_says(outcome.summary, {"--decimal comma"});
    check_file("round\tsource\tx\n1\ta\t1.234\n2\ta\t2,5\n", "1: a=1234; 2: a=2.5");
}

TEST_CASE("two decimal marks in one file are refused, but an ignored column does not count") {
    const Text text = "round;source;x\n1;a;1.234,5\n2;a;1\n3;a;2.5\n";
    for (const Outcome& outcome : {file(text), stream(text)})
        check_says(outcome.refusal, {"line 4:", "line 2", "--decimal"});
    check_file("round;source;x;v\n1;a;1,5;2.5\n", "1: a=1.5", with(&ReadOptions::ignore, "v"));
}

TEST_CASE("a cell that is not a number is refused until it is called missing") {
    const Text text = "round,source,x\n1,a,1\n1,b,-9999.0\n2,a,ERR\n2,b,2\n";
    for (const Outcome& outcome : {file(text), stream(text)})
        check_says(outcome.refusal, {"line 4:", "\"ERR\"", "\"x\"", "--missing"});
    ReadOptions options;
    options.missing = {"ERR", "-9999"};
    check_reads(text, "1: a=1; 2: b=2", options);
    check_says(stream("round,a,c,b\n1,1,1,ERR\n2,1,1,ERR\n3,1,1,2\n").refusal, {"line 4:", "\"b\"", "--missing"});
    check_says(file("round,source,x\n1,a,high\n1,b,low\n").refusal, {"line 2:", "\"high\""});
}

TEST_CASE("numbers with a unit are not dropped as text") {
    const Text text = "round,source,x,y,z\n1,a,1,44%,-$2\n1,b,2,45.5 %,$3\n";
    check_says(file(text).refusal, {"line 2:", "--unit \"%\""});
    ReadOptions options;
    options.units = {"%", "$"};
    check_reads(text, "1: a=1/44/-2 b=2/45.5/3", options);
}

TEST_CASE("a source that reports twice is refused until a rule is given") {
    const Text text = "round,source,x,y\n1,a,1,NA\n1,b,5,5\n1,a,2,4\n1,a,6,8\n";
    check_says(file(text).refusal, {"line 4:", "line 2", "\"a\"", "--duplicates"});
    check_reads(text, "1: a=1/NaN b=5/5", with(&ReadOptions::duplicates, Duplicates::first));
    check_reads(text, "1: a=6/8 b=5/5", with(&ReadOptions::duplicates, Duplicates::last));
    check_reads(text, "1: a=3/6 b=5/5", with(&ReadOptions::duplicates, Duplicates::mean));
    check_says(file("round,source,x\n2,a,1\n1,a,1\n2,a,1\n").refusal, {"line 4:", "line 2"});
    check_says(file("round,a,a\n1,1,2\n").refusal, {"line 1:", "two columns"});
}

TEST_CASE("a row of the wrong length, or without a round or a source, is refused") {
    check_says(file("round,source,x,y\n1,a,1,2\n1,b,1\n").refusal, {"line 3:", "\"b\""});
    check_says(file("round,a,b\n1,1,2\n2,1\n").refusal, {"line 3:", "\"b\""});
    check_says(file("round,source,x\n1,a,1\n1,b,2,5\n").refusal, {"line 3:", "quoted"});
    check_says(file("round,source,x\n1,a,1,5\n1,b,2,5\n").refusal, {"line 2:", "quoted"});
    check_says(file("round,source,x,\n1,a,1,\n1,b,2,5\n").refusal, {"column 4", "no name"});
    check_says(file("round,source,x\n1,a,1\n,b,2\n").refusal, {"line 3:", "no round"});
    check_says(file("round,source,x\n1,a,1\n1,,2\n").refusal, {"line 3:", "no source"});
}

TEST_CASE("a weight must be a number of at least 0") {
    for (const Text weight : {"-1", "", "inf", "heavy"}) {
        const std::string text = concat("round,source,x,n\n1,a,1,2\n1,b,1,", weight, "\n");
        check_says(file(text, with(&ReadOptions::weights, "n")).refusal, {"line 3:"});
    }
}

TEST_CASE("a table whose rounds cannot be made out is refused") {
    check_says(file("s1,s2,s3\n1.5,2.5,3.5\n2.5,2.5,3.5\n").refusal, {"\"s1\"", "--round", "--number-rows"});
    check_says(file("ann,bob,cy\n4,5,3\n2,5,1\n4,5,3\n4,5,1\n").refusal, {"--number-rows"});
    check_says(file("site,Up,Jaws\np,1,2\nq,3,4\n").refusal, {"--layout by-source", "--round"});
    check_says(file("u,v,x\np,1,0.5\np,2,0.5\nq,1,0.5\nq,2,0.5\n").refusal, {"--round and --source"});
}

TEST_CASE("an input without rows is refused") {
    check_says(file("").refusal, {"empty"});
    check_says(stream("\n\n").refusal, {"empty"});
    check_says(file("round,source,x\n").refusal, {"no rows"});
    check_says(file("Dear reader\nthis is a letter\n").refusal, {"no table", "--delimiter"});
}

TEST_CASE("a field, line or name past its limit is refused without reading on") {
    const auto check_stops = [](const std::string& start, const std::string& filler, std::size_t limit, Text cause) {
        std::string text = start;
        while (text.size() < 3 * limit) text += filler;
        Input input = Input::file_of(text);
        const ReadOptions options;
        try {
            RoundReader(input, options).read([](const Round&) {});
            FAIL("it was read");
        } catch (const Failure& failure) {
            check_says(failure.what(), {cause, "limit"});
        }
        CHECK(input.share_read().value_or(1) < 0.9);
    };
    std::string rows = "round,source,x\n";
    for (int i = 0; i < 1100; ++i) rows += concat(i, ",a,1\n");
    check_stops(rows + "1100,", "a", 4 * kMostFieldBytes, "line 1102: a field");
    check_stops(rows + "1100,\"", "a\n", 4 * kMostFieldBytes, "line 1102: a field");
    check_stops(rows + "1100,", "é", 4 * kMostFieldBytes, "line 1102: a field");
    check_stops(rows, ",", kMostColumns, "line 1102: the line has more");
    check_stops(rows, std::string(60000, 'a') + ",", kMostLineBytes, "line 1102: the line is longer");
    check_stops("", std::string(60000, 'a'), kMostLineBytes / 2, "line 1: the line is longer");
    check_says(file(concat("round,source,x\n1,", std::string(4097, 'a'), ",1\n")).refusal, {"line 2:", "4,096"});
}

TEST_CASE("text among the weights is not taken for a column of values") {
    const Outcome outcome = file("round,source,x,n\n1,a,,many\n", with(&ReadOptions::weights, "n"));
    check_says(outcome.refusal, {"line 2:", "no column holds values"});
}
