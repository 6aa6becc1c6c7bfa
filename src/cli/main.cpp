// The command line of the `orme` tool.
#include <orme.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <cstdio>

#include "common/failure.hpp"
#include "estimate/estimate.hpp"
#include "platform/platform.hpp"
#include "simulate/simulate.hpp"

namespace orme::cli {
namespace {

template <class Value>
using Words = std::vector<std::pair<std::string, Value>>;

// Adds flags to one group of one command.
class Flags {
public:
    Flags(CLI::App& command, std::string group) : command_(command), group_(std::move(group)) {}

    CLI::Option* add(const std::string& name, const std::string& value_name, const std::string& help,
                     const std::function<void(const std::string&)>& take) {
        const auto take_all = [take](const CLI::results_t& values) {
            std::ranges::for_each(values, take);
            return true;
        };
        return command_.add_option(name, take_all, help)->type_name(value_name)->group(group_);
    }

    void text(const std::string& name, const std::string& value_name, const std::string& help, std::string& field) {
        add(name, value_name, help, [&field, name](const std::string& value) {
            if (value.empty()) refuse(name, " is empty");
            field = value;
        });
    }

    void list(const std::string& name, const std::string& value_name, const std::string& help,
              std::vector<std::string>& field) {
        add(name, value_name, help, [&field](const std::string& value) {
            field.push_back(value);
        })->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    }

    void toggle(const std::string& name, const std::string& help, bool& field) {
        command_.add_flag(name, field, help)->group(group_);
    }

    // Not CLI11's conversions, which read 010 as eight and -1 as a huge number.
    template <class Value, class Field>
    void number(const std::string& name, const std::string& help, Field& field, Value least, Value most) {
        add(name, std::is_integral_v<Value> ? "N" : "X", help, [&field, name, least, most](const std::string& text) {
            Value value{};
            const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
            if (error != std::errc() || end != text.data() + text.size() || !(value >= least && value <= most)) {
                refuse(name, " is ", quote(text), ", but must be a ", std::is_integral_v<Value> ? "whole " : "",
                       "number from ", least, " to ", most);
            }
            field = value;
        });
    }

    template <class Value>
    void choice(const std::string& name, const std::string& help, Value& field, const Words<Value>& words) {
        std::vector<std::string> names;
        for (const auto& word : words) names.push_back(word.first);
        const std::string all = listed(names, names.size());
        add(name, "WORD", help, [&field, name, words, all](const std::string& text) {
            const auto found =
                std::ranges::find_if(words, [&](const auto& word) { return squashed(word.first) == squashed(text); });
            if (found == words.end()) refuse(name, " is ", quote(text), ", but must be one of: ", all);
            field = found->second;
        });
    }

    template <class Kind, std::size_t size>
    void choice(const std::string& name, std::string help, Kind& field,
                const std::array<simulation::Choice<Kind>, size>& choices) {
        Words<Kind> words;
        for (const auto& entry : choices) {
            words.emplace_back(entry.name, entry.kind);
            help += concat("\n  ", entry.name, entry.kind == field ? " (default)" : "", ": ", entry.meaning);
        }
        choice(name, help, field, words);
    }

private:
    CLI::App& command_;
    std::string group_;
};

void add_library_flags(CLI::App& command, Settings& settings) {
    Flags flags(command, "Method");
    for (std::size_t i = 0; i < orme_option_count(); ++i) {
        const std::string name = orme_option_name(i);
        const Text fallback = orme_option_default(i);
        const Text methods = orme_option_methods(i);
        const std::string help =
            concat(orme_option_help(i), fallback.empty() ? "" : concat(" (default ", fallback, ")"),
                   methods == "all" ? "" : concat("; for ", methods));
        const std::string names = flag_for(name) + (name.find('_') == Text::npos ? "" : ",--" + name);
        CLI::Option* flag =
            flags.add(names, "VALUE", help, [&settings, name](const std::string& value) { settings[name] = value; });
        if (fallback == "false") flag->type_name("[true|false]");
    }
}

void add_reading_flags(CLI::App& command, ReadOptions& options) {
    Flags columns(command, "Columns (by name or number; several with commas)");
    columns.choice("--layout", "long (a row for each report) or wide (a row for each round, a column for each source)",
                   options.layout, {{"long", Layout::long_form}, {"wide", Layout::wide_form}});
    columns.list("--round", "COLUMNS", "the round; several are joined, such as a date and a time", options.round);
    columns.toggle("--number-rows", "a wide file has no column of rounds: count its rows", options.number_rows);
    columns.text("--source", "COLUMN", "the source", options.source);
    columns.list("--values", "COLUMNS", "the values, or in a wide file the sources", options.values);
    columns.list("--ignore", "COLUMNS", "columns to leave out", options.ignore);
    columns.text("--weights", "COLUMN", "each report's weight, such as its sample count", options.weights);
    command.get_option("--number-rows")->excludes("--round");

    Flags spelling(command, "Spelling (found out if not given)");
    spelling.text("--encoding", "NAME", "of a file with no byte-order mark, such as windows-1251", options.encoding);
    spelling.add("--delimiter", "CHAR", "between fields: one character, or tab", [&options](const std::string& text) {
        const bool tab = text == "tab" || text == "\\t";
        if (!tab && (text.size() != 1 || !is_ascii(text) || text.find_first_of("\"\r\n") != Text::npos)) {
            refuse("--delimiter is ", quote(text), ", but must be tab, or one ASCII character other than a quote");
        }
        options.delimiter = tab ? '\t' : text[0];
    });
    spelling.number<std::uint64_t>("--header", "the line that names the columns; 0 if none does", options.header_line,
                                   0, 1'000'000);
    spelling.choice("--decimal", "the decimal mark: point or comma", options.decimal,
                    {{"point", Decimal::point}, {"comma", Decimal::comma}});
    spelling.list("--missing", "TEXT", "one more spelling of a missing value, such as -9999; may be repeated",
                  options.missing);
    spelling.list("--unit", "TEXT", "a unit to drop from numbers, such as %; may be repeated", options.units);
    spelling.choice("--dates", "the order in a date such as 03/04/25: dmy, mdy or ymd", options.dates,
                    {{"dmy", DateOrder::dmy}, {"mdy", DateOrder::mdy}, {"ymd", DateOrder::ymd}});
    spelling.choice("--order", "of the rounds: by value, or by first appearance", options.order,
                    {{"value", Order::value}, {"appearance", Order::appearance}});
    spelling.choice("--duplicates", "if a source reports twice in a round: error (default), first, last or mean",
                    options.duplicates,
                    {{"error", Duplicates::error},
                     {"first", Duplicates::first},
                     {"last", Duplicates::last},
                     {"mean", Duplicates::mean}});
}

void add_estimate(CLI::App& app, EstimateRequest& request) {
    CLI::App& command = *app.add_subcommand("estimate", "Print a robust estimate for each round of a CSV file");
    command.add_option("FILE", request.input, "a long or wide CSV file; - streams standard input")
        ->required()
        ->type_name("");
    Flags run(command, "Output and running");
    run.toggle("--errors", "add a standard error, NAME_se, for each column of values", request.errors);
    run.text("--trust", "FILE", "write each source's trust and report count, least trusted first", request.trust_path);
    run.toggle("--why", "add each source's offset and noise, and each suspect's fault, to the trust file", request.why);
    run.text("--report", "FILE", "write a self-contained HTML page of estimates, trust and suspects",
             request.report_path);
    run.text("--state", "FILE", "resume from this file if it exists, and save to it at the end", request.state_path);
    run.number<std::size_t>("--threads", "the most threads to use; 0, the default, is one for each core",
                            request.threads, 0, 1'000'000);
    run.toggle("--quiet", "print no summary and no progress", request.quiet);
    add_library_flags(command, request.settings);
    add_reading_flags(command, request.reading);
    command.callback([&request] { estimate(request); });
}

void add_simulate(CLI::App& app, SimulateRequest& request) {
    CLI::App& command = *app.add_subcommand("simulate", "Print a simulated panel with liars in it");
    simulation::Scenario& scenario = request.scenario;
    const auto with_default = [](const char* help, auto value) { return concat(help, " (default ", value, ")"); };
    Flags panel(command, "Panel");
    panel.number<std::size_t>("--rounds", with_default("the number of rounds", scenario.rounds), scenario.rounds, 1,
                              1'000'000'000);
    panel.number<std::size_t>("--sources", with_default("the number of sources", scenario.sources), scenario.sources, 1,
                              ORME_MAX_SOURCES);
    panel.number<std::size_t>("--dim", with_default("the values in a report", scenario.dim), scenario.dim, 1,
                              1'000'000);
    panel.choice("--noise", "what honest sources add to the truth", scenario.noise, simulation::kNoises);
    panel.number<double>("--absent", with_default("the chance that a source skips a round", scenario.absent),
                         scenario.absent, 0, 1);
    panel.number<std::uint64_t>("--seed", with_default("the same seed gives the same panel", scenario.seed),
                                scenario.seed, 0, UINT64_MAX);
    Flags attack(command, "Liars");
    attack.number<double>("--epsilon", with_default("their share of the sources", scenario.epsilon), scenario.epsilon,
                          0, 1);
    attack.choice("--attack", "what they do", scenario.attack, simulation::kAttacks);
    attack.number<double>("--size", with_default("of the lie, in honest standard deviations", scenario.size),
                          scenario.size, -1e100, 1e100);
    Flags output(command, "Output");
    output.choice("--layout", "long (default) or wide", request.wide, {{"long", false}, {"wide", true}});
    output.number<int>("--decimals", "round the reports to this many decimals", request.decimals, 0, 17);
    output.text("--truth", "FILE", "write the true mean of each round", request.truth_path);
    output.text("--liars", "FILE", "write the liars' names", request.liars_path);
    command.callback([&request] { simulate(request); });
}

// A yes-or-no option may stand alone. CLI11 would take the file after it for its value.
std::vector<std::string> with_bare_options_set(std::vector<std::string> arguments) {
    for (std::size_t option = 0; option < orme_option_count(); ++option) {
        const std::string name = orme_option_name(option);
        for (std::size_t i = 0; i < arguments.size() && orme_option_default(option) == Text("false"); ++i) {
            if (arguments[i] != flag_for(name) && arguments[i] != "--" + name) continue;
            if (i + 1 == arguments.size() || !is_among(arguments[i + 1], "true false 1 0")) arguments[i] += "=true";
        }
    }
    return arguments;
}

int run(const std::vector<std::string>& given) {
    EstimateRequest estimate_request;
    SimulateRequest simulate_request;
    CLI::App app("orme estimates the honest mean of many sources, round by round, while some of them lie.", "orme");
    app.set_version_flag("--version", concat("orme ", orme_version()));
    app.require_subcommand(0, 1);
    app.footer("`orme COMMAND --help` lists a command's flags, and `man orme` has the manual.");
    add_estimate(app, estimate_request);
    add_simulate(app, simulate_request);
    std::vector<std::string> arguments = with_bare_options_set(given);
    std::ranges::reverse(arguments);  // as CLI11 wants them
    try {
        app.parse(arguments);
    } catch (const CLI::Success& request) {
        return app.exit(request);
    } catch (const CLI::ParseError& error) {
        refuse(printable(error.what(), kWholePath), "; --help lists what is understood");
    }
    if (!app.get_subcommands().empty()) return 0;
    std::fputs(app.help().c_str(), stderr);
    return kBadInput;
}

int complain(const char* message, int status) {
    std::fprintf(stderr, "orme: %s\n", message);
    return status;
}

}  // namespace
}  // namespace orme::cli

int main(int argc, char** argv) {
    using namespace orme::cli;
    try {
        return run(platform::start_process(argc, argv));
    } catch (const Failure& failure) {
        return complain(failure.what(), failure.status());
    } catch (const std::bad_alloc&) {
        return complain("there is not enough memory", kSystemFault);
    } catch (const std::exception& error) {
        return complain(error.what(), kSystemFault);
    }
}
