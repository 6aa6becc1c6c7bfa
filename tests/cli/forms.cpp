// Each way of saving a table gives the rounds of the clean file.
#include "cli/reading.hpp"

using namespace reading;
using namespace std::string_literals;

namespace {

constexpr const char* kClean = "round,source,x\n1,Zoë,1.5\n1,b,-2\n2,Zoë,1234.5\n2,b,4\n";
constexpr const char* kRounds = "1: Zoë=1.5 b=-2; 2: Zoë=1234.5 b=4";

std::string replaced(std::string text, Text from, Text to) {
    for (std::size_t at = 0; (at = text.find(from, at)) != Text::npos; at += to.size())
        text.replace(at, from.size(), to);
    return text;
}

std::string western() { return replaced(kClean, "ë", "\xEB"); }

// Windows-1252 is the low byte of these characters.
std::string widened(std::size_t before, std::size_t after) {
    std::string out;
    for (const char c : western()) out.append(before, '\0').append(1, c).append(after, '\0');
    return out;
}

}  // namespace

TEST_CASE("encodings are told apart") {
    for (const std::string& text :
         {std::string(kClean), concat("\xEF\xBB\xBF", kClean), western(), widened(0, 1), widened(1, 0),
          concat("\xFF\xFE", widened(0, 1)), concat("\xFE\xFF", widened(1, 0)), "\xFF\xFE\0\0"s + widened(0, 3)}) {
        check_reads(text, kRounds);
    }
    check_says(file(western()).summary, {"Windows-1252", "--encoding"});
    check_reads("round,source,x\n1,\x80\x8A,1\n", "1: €Š=1");
}

TEST_CASE("another code page is refused until it is named") {
    const Text text = "round,source,x\n1,a,1\n1,\xC8\xE2\xE0\xED,2\n";
    check_says(file(text).refusal, {"line 3:", "--encoding"});
    check_reads(text, "1: a=1 Иван=2", with(&ReadOptions::encoding, "windows-1251"));
    check_says(file(text, with(&ReadOptions::encoding, "nonsense")).refusal, {"\"nonsense\""});
}

TEST_CASE("an encoding that keeps a letter back for its accent gives it up at the end") {
    check_reads("round,x,source\n1,5,Ha\n1,6,Hoa", "1: Ha=5 Hoa=6", with(&ReadOptions::encoding, "windows-1258"));
}

TEST_CASE("mixed or broken encodings are refused at their line") {
    check_says(file(concat(kClean, "3,Zo\xEB,1\n")).refusal, {"line 6:", "not UTF-8", "--encoding"});
    check_says(stream(western() + "3,Zoë,1\n").refusal, {"line 6:", "--encoding"});
    check_says(file(concat("\xFF\xFE", widened(0, 1), "3")).refusal, {"line 6:", "UTF-16LE"});
    check_says(file("PK\3\4 and so on").refusal, {"workbook"});
    check_says(file("\xD0\xCF\x11\xE0 and so on").refusal, {"save it as .xlsx or CSV"});
}

TEST_CASE("any line ends, with or without the last") {
    for (const Text end : {"\r\n", "\r", "\n\n", "\r\r\n"}) check_reads(replaced(kClean, "\n", end), kRounds);
    check_reads("round,source,x\r1,Zoë,1.5\r\n1,b,-2\n2,Zoë,1234.5\r2,b,4", kRounds);
}

TEST_CASE("commas, semicolons, tabs and bars part the fields, and a sep line names any other") {
    for (const Text delimiter : {";", "\t", "|", " , "}) check_reads(replaced(kClean, ",", delimiter), kRounds);
    for (const Text delimiter : {",", ";", "\t", "~"}) {
        check_reads(concat("sep=", delimiter, "\r\n", replaced(kClean, ",", delimiter)), kRounds);
    }
    check_reads(replaced(kClean, ",", " "), kRounds, with(&ReadOptions::delimiter, ' '));
    check_reads("round,source,x\n1,a;b;c|d,1\n1,e;f;g|h,2\n", "1: a;b;c|d=1 e;f;g|h=2");
}

TEST_CASE("quoted fields hold delimiters, quotes and line breaks") {
    check_reads("\"round\",\"source\",\"x\"\n\"1\",\"a, \"\"b\"\"\",\"1\"\n1, \"c\nd\" ,2\n1,5\" e,3\n",
                "1: 5\" e=3 a, \"b\"=1 c\nd=2");
    check_says(file("round,source,x\n1,\"a\r\nb\",1\n1,c,oops\n").refusal, {"line 4:"});
    check_says(file("round,source,x\n1,a,1\n1,\"b,2\n1,c,3\n").refusal, {"line 3:", "quote"});
    check_says(file("round,source,x\n1,a,1\n1,\"b,2\n1,\"c\",3\n").refusal, {"line 3:", "quote"});
}

TEST_CASE("decimal commas, thousands separators, typographic signs and stray spaces") {
    check_reads("round;source;x\n1;Zoë;1,5\n1;b;-2\n2;Zoë;1.234,5\n2;b;4\n", kRounds);
    check_reads("round,source,x\n1,Zoë,\"1,5\"\n1,b,\u22122\n2,Zoë,\"1\u00A0234,5\"\n2,b,4\n", kRounds);
    check_reads("round,source,x\n 1 , Zoë , +1.5\u00A0\n1,b,(2)\n2,Zoë,\"1,234.5\"\n2,b,4e0\n", kRounds);
    check_reads("round;source;x\n1;Zoë;１.５\n1;b;2-\n2;Zoë;1'234.5\n2;b;4.\n", kRounds);
    check_reads("round;a;b;c\n1;1,5;2,5;3,5\n2;1,25;2,25;3,25\n", "1: a=1.5 b=2.5 c=3.5; 2: a=1.25 b=2.25 c=3.25");
}

TEST_CASE("a missing value is as if its row were not there") {
    for (const Text word : {"", "NA", "NaN", "nan", "null", "NULL", "#N/A", "n/a", "None", "\"\""}) {
        check_reads(replaced(kClean, "1,b", concat("1,c,", word, "\n1,b")), kRounds);
    }
    check_reads("round,source,x,y\n1,a,1,NA\n1,b,inf,2\n2,a,,\n", "1: a=1/NaN b=inf/2; 2:");
    check_reads("round,source,x\n1,NA,1\n", "1: NA=1");
}

TEST_CASE("titles, notes, group names and units around the header are passed over") {
    for (const Text top : {"Panel\n\n", "Panel of 2024,,\n,,\n", "# Exported: 2024-01-01, by us, in full\n# Site: 4\n",
                           "Site,Berlin\nSensors,2\n", "Details,,Values\n", "\"Best\" panel\n", "```csv\n"}) {
        check_reads(concat(top, kClean), kRounds);
    }
    check_reads(replaced(kClean, "x\n", "x\n,,kg\n"), kRounds);
    check_reads(concat("# ", kClean), kRounds);
    check_reads(concat("Site,Room,Floor,Wing\nBerlin,4,1,2\n", kClean), kRounds, with(&ReadOptions::header_line, 3U));
}

TEST_CASE("empty rows and columns, comments and a repeated header change nothing") {
    check_reads(replaced(kClean, "\n", ",,\n"), kRounds);
    check_reads(replaced(kClean, "\n", "\n,,\n  \n"), kRounds);
    check_reads(concat(",", replaced(kClean, "\n", "\n,")), kRounds);
    check_reads(replaced(kClean, "2,Zoë", "# night two\nround,source,x\n2,Zoë"), kRounds);
    check_reads("round,a,b\n# 1,1,2\n# 2,3,4\n", "# 1: a=1 b=2; # 2: a=3 b=4");
}

TEST_CASE("headers may be in any case, order or wording, or absent") {
    for (const Text header : {"ROUND,Source,X", "Time (s),Sensor ID,x", "wk,unit,x"}) {
        check_reads(replaced(kClean, "round,source,x", header), kRounds);
    }
    check_reads("x,source,round\n1.5,Zoë,1\n-2,b,1\n1234.5,Zoë,2\n4,b,2\n", kRounds);
    check_reads(replaced(kClean, "round,source,x\n", ""), kRounds);
    check_reads("wk,unit,x\n1,7,1\n1,8,2\n2,7,3\n2,8,4\n", "1: 7=1 8=2; 2: 7=3 8=4");
    check_reads("film,critic,stars\nUp,a,NA\nUp,b,2\nJaws,a,3\nJaws,b,4\n", "Up: b=2; Jaws: a=3 b=4");
}

TEST_CASE("the index column of R and pandas is no value") {
    const Text rows = "0,1,Zoë,1.5\n1,1,b,-2\n2,2,Zoë,1234.5\n3,2,b,4\n";
    for (const Text lead : {",", "\"\",", "Unnamed: 0,", "X,", "id,", ""})
        check_reads(concat(lead, "round,source,x\n", rows), kRounds);
    check_reads(",round,Zoë,b\n0,1,1.5,-2\n1,2,1234.5,4\n", kRounds);
}

TEST_CASE("text columns are ignored, and named") {
    const Text text = "round,site,source,x,remark\n1,N,Zoë,1.5,fine\n1,N,b,-2,\n2,N,Zoë,1234.5,odd\n2,N,b,4\n";
    check_reads(text, kRounds);
    check_says(file(text).summary, {R"(Ignored as text: "site", "remark")"});
    check_file("round,source,x,remark\n1,Zoë,1.5,\n1,b,-2,\n2,Zoë,1234.5,\n2,b,4,late\n", kRounds);
}

TEST_CASE("a wide file gives the rounds of the long one") {
    for (const Text header : {"round,Zoë,b", ",Zoë,b", "wk,Zoë,b"})
        check_reads(concat(header, "\n1,1.5,-2\n2,1234.5,4\n"), kRounds);
    check_reads("round,Zoë,b,c,remark\n1,1.5,-2,,\n2,1234.5,4,NA,odd\n", kRounds);
    check_reads("Zoë,b\n1.5,-2\n1234.5,4\n", kRounds, with(&ReadOptions::number_rows, true));
    for (const Text header : {"round,101,102", ",101,102"})
        check_reads(concat(header, "\n1,5,6\n2,7,8\n"), "1: 101=5 102=6; 2: 101=7 102=8");
    check_reads("date,site,a,b\n2024-01-01,N,1,2\n2024-01-02,N,3,4\n", "2024-01-01: a=1 b=2; 2024-01-02: a=3 b=4");
    check_says(file("round,a,b\n1,1,2\n").summary, {"wide"});
}

TEST_CASE("names that look the same are one source") {
    check_reads(replaced(kClean, "2,Zoë", "2,Zoe\u0308"), kRounds);
    check_says(file("round,source,x\n1,Bob,1\n2,BOB,2\n").summary, {R"("Bob" and "BOB" look alike)"});
}

TEST_CASE("flags override what would be found") {
    const Text text = "a,b,c,d,e\n5,1,p,0.5,2\n6,1,q,1.5,3\n";
    ReadOptions options = with(&ReadOptions::round, "B", with(&ReadOptions::source, "3"));
    check_reads(text, "1: p=2/0.5 q=3/1.5", with(&ReadOptions::values, "e, d", options));
    options.weights = "e";
    check_reads(text, "1: p=0.5*2 q=1.5*3", with(&ReadOptions::ignore, "a", options));
    check_says(file(text, with(&ReadOptions::values, "f")).refusal, {"\"f\"", "--values", R"("a", "b")"});
    check_reads("round,source,x\n1,7,1\n2,8,2\n", "1: source=7 x=1; 2: source=8 x=2",
                with(&ReadOptions::layout, Layout::wide_form));
    check_reads("t,u,x\n1,7,1\n2,8,2\n", "1: 7=1; 2: 8=2", with(&ReadOptions::layout, Layout::long_form));
}
