#include "read/omissions.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "common/text.hpp"

namespace orme::cli {
namespace {

struct Reason {
    Omission Omissions::*omission;
    Text key;    // in JSON
    Text words;  // after a count, in the summary
};
using Reasons = std::span<const Reason>;

constexpr std::array<Reason, 9> kRowReasons = {{{&Omissions::titles, "title", "above the header"},
                                                {&Omissions::comments, "comment", "of comments or headers"},
                                                {&Omissions::hidden, "hidden", "hidden"},
                                                {&Omissions::unwanted, "where", "by --where"},
                                                {&Omissions::summaries, "total", "of totals"},
                                                {&Omissions::remarks, "remark", "of remarks"},
                                                {&Omissions::bad_rows, "bad", "unreadable"},
                                                {&Omissions::new_variables, "new_variable", "of a new quantity"},
                                                {&Omissions::no_value, "no_value", "with no value"}}};
constexpr std::array<Reason, 5> kReportReasons = {{{&Omissions::late, "late", "late"},
                                                   {&Omissions::ahead, "clock_ahead", "from a fast clock"},
                                                   {&Omissions::seen, "seen", "already seen"},
                                                   {&Omissions::repeats, "duplicate", "repeated"},
                                                   {&Omissions::weightless, "zero_weight", "of weight 0"}}};
constexpr std::array<Reason, 3> kValueReasons = {{{&Omissions::formula_errors, "formula_error", ""},
                                                  {&Omissions::impossible, "impossible", ""},
                                                  {&Omissions::new_columns, "new_column", ""}}};

std::string figure(std::uint64_t count) {
    const std::string text = counted(count, "");
    return text.substr(0, text.find(' '));
}

std::uint64_t reports_used(const Omissions& omissions) {
    std::uint64_t used = omissions.reports_read;
    for (const Reason& reason : kReportReasons) used -= std::min(used, (omissions.*reason.omission).count);
    return used;
}

std::string in_words(const Omissions& omissions, std::uint64_t read, std::uint64_t used, Reasons reasons) {
    std::string out = concat(figure(read), " read, ", figure(used), " used");
    Text joint = "; left out: ";
    for (const Reason& reason : reasons) {
        const std::uint64_t count = (omissions.*reason.omission).count;
        if (count == 0) continue;
        out += concat(joint, figure(count), " ", reason.words);
        joint = ", ";
    }
    return out;
}

std::string left_out_in_json(const Omissions& omissions, Reasons reasons) {
    std::string counts;
    for (const Reason& reason : reasons) {
        const std::uint64_t count = (omissions.*reason.omission).count;
        if (count > 0) counts += concat(counts.empty() ? "\"" : ",\"", reason.key, "\":", count);
    }
    return concat("\"left_out\":{", counts, "}");
}

void tell(std::vector<std::string>& out, const Omission& omission, Text noun, Text why, Text advice = "") {
    if (omission.count == 0) return;
    const Text joint = omission.first.empty() ? "" : omission.count > 1 ? ", first " : ", ";
    out.push_back(concat("left out ", counted(omission.count, noun), why, joint, omission.first, advice));
}

}  // namespace

std::uint64_t Omissions::total() const {
    std::uint64_t sum = 0;
    for (const Reasons reasons : {Reasons(kRowReasons), Reasons(kReportReasons), Reasons(kValueReasons)}) {
        for (const Reason& reason : reasons) sum += (this->*reason.omission).count;
    }
    return sum;
}

std::string Omissions::line() const {
    const std::uint64_t used = reports_used(*this);
    return concat("Rows: ", in_words(*this, rows_read, rows_used, kRowReasons),
                  used == reports_read ? "" : ". Reports: " + in_words(*this, reports_read, used, kReportReasons));
}

std::string Omissions::json() const {
    const bool lacks_values = formula_errors.count + impossible.count + new_columns.count > 0;
    return concat(R"({"rows":{"read":)", rows_read, R"(,"used":)", rows_used, ",", left_out_in_json(*this, kRowReasons),
                  R"(},"reports":{"read":)", reports_read, R"(,"used":)", reports_used(*this), ",",
                  left_out_in_json(*this, kReportReasons),
                  lacks_values ? concat(R"(},"values":{)", left_out_in_json(*this, kValueReasons)) : "", "}}");
}

std::vector<std::string> Omissions::notes() const {
    std::vector<std::string> out;
    tell(out, hidden, "hidden row", "", "; --hidden-rows reads them");
    tell(out, formula_errors, "formula error", "");
    tell(out, summaries, "row", " of totals or statistics");
    tell(out, remarks, "row", " of remarks");
    return out;
}

std::vector<std::string> Omissions::warnings() const {
    std::vector<std::string> out;
    tell(out, bad_rows, "bad row", "");
    tell(out, new_variables, "row", " of a quantity that the stream's first round did not have",
         "; give a file instead");
    tell(out, new_columns, "value", " of a column that the first rows did not have",
         "; give a file instead, or name all of a JSON stream's keys with --values");
    tell(out, impossible, "impossible value", "");
    tell(out, late, "late report", "", "; --late sets how long a round waits");
    tell(out, ahead, "report", " from a clock that runs ahead of the others");
    // Whole rounds have a warning of their own.
    if (!seen.first.empty())
        tell(out, seen, "report", " that the state has already seen", "; --seen use takes them all the same");
    return out;
}

}  // namespace orme::cli
