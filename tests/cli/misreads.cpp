// Files that could pass for another table than they hold.
#include <string>
#include <vector>

#include "cli/reading.hpp"
#include "common/csv.hpp"
#include "common/json.hpp"

using namespace reading;

namespace {

ReadOptions every(Nanos length) { return with(&ReadOptions::every, length); }

Outcome files(const std::vector<Text>& texts, const ReadOptions& options = {}) {
    std::vector<Input> inputs;
    inputs.reserve(texts.size());
    for (const Text text : texts)
        inputs.push_back(Input::file_of(text, SIZE_MAX, concat("f", inputs.size() + 1, ".csv")));
    return outcome_of(inputs, options);
}

}  // namespace

TEST_CASE("a header that comes again with other columns is followed by name") {
    const std::string top = "time,a,b\n1,1,2\n2,3,4\n";
    const std::string before = "1: a=1 b=2; 2: a=3 b=4; ";
    check_file(top + "time,a,b,c\n3,5,6,7\n", before + "3: a=5 b=6 c=7");
    check_file(top + "time,c,b,a\n3,5,6,7\ntime,a,b\n4,8,9\n", before + "3: a=7 b=6 c=5; 4: a=8 b=9");
    check_reads(top + "b,time\n6,3\n", before + "3: b=6");
    check_file("time,a\n1,1\ntime,a,b\n2,2,3\n", "1: a=1; 2: a=2 b=3");
    check_file("# time,a,b\n1,1,2\n# time,a,b,c\n2,3,4,5\n", "1: a=1 b=2; 2: a=3 b=4 c=5");
    check_file("time,a,b\ns,V,V\n1,1,2\ntime,a,b,c\ns,V,V,V\n2,3,4,5\n", "1: a=1 b=2; 2: a=3 b=4 c=5");
    check_file(
        "#group,false,false,false,true\n,result,_time,_value,host\n,,1,5,h1\n,,1,6,h2\n\n"
        "#group,false,false,false,true,true\n,result,_time,_value,dc,host\n,,1,7,eu,h3\n",
        "1: h1=5 h2=6 h3=7");
    check_says(file(top + "time,c,a,b\n3,5,6\n").refusal, {"line 5:", "its header has 4"});
}

TEST_CASE("a column that a header adds far down is read from a file, and told of in a stream") {
    std::string text = "time,a,b\n";
    for (int time = 0; time < 1200; ++time) text += concat(time, ",1,2\n");
    text += "time,a,c,b\n1200,3,4,5\n";
    CHECK(file(text).rounds.ends_with("1199: a=1 b=2; 1200: a=3 b=5 c=4"));
    const Outcome live = stream(text);
    CHECK(live.rounds.ends_with("1200: a=3 b=5"));
    check_says(live.warnings, {"left out 1 value", R"("c" on line 1203)"});
}

TEST_CASE("details above the table are no first header, and numbers there are told of") {
    check_file("station,lat,lon\nnorth,48,9\n\ntime,station,lat,lon,x\n1,a,48,9,5\n1,b,48,9,6\n", "1: a=5 b=6");
    check_says(file("1,5,6\ntime,a,b\n2,1,2\n3,1,2\n").summary, {"line 1 looks like data", "1 above the header"});
}

TEST_CASE("JSON that holds a whole table reads as its CSV does") {
    for (
        const Text text : {
            R"({"a":{"0":1.125,"1":3},"b":{"0":2,"1":null},"c":{"1":4}})",
            R"({"0":{"a":1.125,"b":2,"c":null},"1":{"a":3,"b":null,"c":4}})",
            R"({"columns":["a","b","c"],"index":[0,1],"data":[[1.125,2,null],[3,null,4]]})",
            R"({"columns":["t","a","b","c"],"data":[[0,1.125,2,null],[1,3,null,4]]})",
            R"({"schema":{"fields":[{"name":"index"},{"name":"a"}]},"data":[{"index":0,"a":1.125,"b":2},{"index":1,"a":3,"c":4}]})",
            R"({"t":[0,1],"a":[1.125,3],"b":[2,NaN],"c":[null,4]})",
            R"({"count":2,"rows":[{"t":0,"a":1.125,"b":2},{"t":1,"a":3,"c":4}]})",
            "[\n [\"t\",\"a\",\"b\",\"c\"],\n [0,1.125,2,null],\n [1,3,null,4]\n]\n",
        }) {
        check_reads(text, "0: a=1.125 b=2; 1: a=3 c=4");
    }
    check_reads(R"([[1,"a",5],[1,"b",6],[2,"a",7],[2,"b",8]])", "1: a=5 b=6; 2: a=7 b=8");
    check_reads(R"({"round":{"0":1,"1":1},"source":{"0":"a","1":"b"},"x":{"0":5,"1":6}})", "1: a=5 b=6");
    check_reads(R"({"101":{"2025-01-01":1,"2025-01-02":3},"102":{"2025-01-01":2}})",
                "2025-01-01: 101=1 102=2; 2025-01-02: 101=3");
    check_reads(R"({"t":1,"a":{"x":1,"y":2},"b":{"x":3,"y":4}})", "1: a.x=1 a.y=2 b.x=3 b.y=4");
    check_says(file(R"({"ann":{"Up":1,"Jaws":2},"bob":{"Up":3,"Jaws":4}})").summary, {"were taken as columns"});
    check_says(file(R"({"t":[1,2],"a":[1],"b":[1,2]})").refusal, {"differ in length"});
}

TEST_CASE("runs of spaces part the fields") {
    const std::string rounds = "1: a=1.5 b=-2; 2: a=3 b=4";
    check_reads("round   a    b\n    1  1.5  -2\n    2  3     4  \n", rounds);
    check_reads("# round a b\n1 1,5 -2\n2 3,0 4\n", rounds);
    check_reads("round \t a b\n1\t\t1.5 -2\n2 3\t4\n", rounds, with(&ReadOptions::delimiter, kSpaces));
    check_reads("round source x\n1 \"a b\" 1\n1 c 2\n", "1: a b=1 c=2");
    for (const Text header : {"time a b", "date time a b"}) {
        check_reads(concat(header, "\n2025-01-01 10:00 1 2\n2025-01-01 11:00 3 4\n"),
                    "2025-01-01 10:00: a=1 b=2; 2025-01-01 11:00: a=3 b=4");
    }
    check_reads("day, source, x\n1 May 2025, a 1, 5\n1 May 2025, a 2, 6\n", "1 May 2025: a 1=5 a 2=6");
}

TEST_CASE("--columns names the columns") {
    const ReadOptions options = with(&ReadOptions::column_names, "day,p,q");
    check_reads("1,5,6\n2,7,8\n", "1: p=5 q=6; 2: p=7 q=8", options);
    check_reads("t,a,b\n1,5,6\nt,a,b\n2,7,8\n", "1: p=5 q=6; 2: p=7 q=8", options);
    check_says(file("1,5,6\n2,7,8\n", with(&ReadOptions::column_names, "a,b,c,d")).refusal, {"4 names", "3 columns"});
}

TEST_CASE("a range of hours stands for its start, and an offset stays one") {
    const auto check_hours = [](Text first, Text second, Text rounds) {
        check_file(concat("time,a,b\n2025-06-01 ", first, ",1,1\n2025-06-01 ", second, ",2,2\n"), std::string(rounds),
                   every(kHour));
    };
    check_hours("10:00-11:00", "11:00-12:00", "2025-06-01 10:00:00: a=1 b=1; 2025-06-01 11:00:00: a=2 b=2");
    check_hours("06:00-14:00", "23:00-00:00", "2025-06-01 06:00:00: a=1 b=1; 2025-06-01 23:00:00: a=2 b=2");
    check_hours("03:00-04:00", "04:00-04:00", "2025-06-01T03:00:00-04:00: a=1 b=1; 2025-06-01T04:00:00-04:00: a=2 b=2");
    check_hours("10:00:00-11:00", "11:00:00-11:00",
                "2025-06-01T10:00:00-11:00: a=1 b=1; 2025-06-01T11:00:00-11:00: a=2 b=2");
    check_file("time,a,b\n2025-06-01 10:00-11:00,1,1\n", "2025-06-01 10:00:00: a=1 b=1", every(kHour));
    check_file("time,a,b\n23:00-00:00,3,3\n01:00-02:00,1,1\n", "01:00-02:00: a=1 b=1; 23:00-00:00: a=3 b=3");
}

TEST_CASE("each of several files has its own decimal mark") {
    const Text comma = "round;x\n1;1,250\n2;2,5\n";
    const Text point = "round,x\n1,1.125\n2,3.5\n";
    CHECK(files({comma, point}).rounds == "1: f1=1.25 f2=1.125; 2: f1=2.5 f2=3.5");
    CHECK(files({comma, "round,x\n1,1.125\n"}).rounds == "1: f1=1.25 f2=1.125; 2: f1=2.5");
    CHECK(files({"round;x\n1;1,125\n", comma}).rounds == "1: f1=1.125 f2=1.25; 2: f2=2.5");
    check_says(files({"round;x\n1;1,125\n", point}).refusal, {"f1.csv", "--decimal"});
    CHECK(files({"round;x\n1;1,250\n", point}, with(&ReadOptions::decimal, Decimal::comma)).rounds ==
          "1: f1=1.25 f2=1.125; 2: f2=3.5");
}

TEST_CASE("control characters are written as text") {
    const Text name = "a\x1B[2J\xC2\x9B\x7F\r\xC2\xB0";
    std::string line;
    append_cell(line, name);
    CHECK(line == R"("a\x1b[2J\x9b\x7f\x0d°")");
    CHECK(json_string(name) == R"("a\u001b[2J\u009b\u007f\u000d°")");
}
