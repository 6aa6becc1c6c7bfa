// The command line of the `orme` tool.
#include <orme.h>

#include <cstdio>

#include "estimate/estimate.hpp"
#include "flags.hpp"
#include "platform/platform.hpp"
#include "review_command/run.hpp"
#include "simulate/simulate.hpp"

namespace orme::cli {
namespace {

void add_option_flag(Flags& flags, std::size_t option, Text help_text, Settings& settings) {
    const std::string name = orme_option_name(option);
    const std::string names = flag_for(name) + (name.find('_') == Text::npos ? "" : ",--" + name);
    CLI::Option* flag = flags.add(names, "VALUE", std::string(help_text),
                                  [&settings, name](const std::string& value) { settings[name] = value; });
    if (is_among(orme_option_default(option), "true false")) flag->type_name("[true|false]");
}

std::string option_help(std::size_t option) {
    const Text fallback = orme_option_default(option);
    return concat(orme_option_help(option), fallback.empty() ? "" : concat(" (default ", fallback, ")"));
}

void add_library_flags(CLI::App& command, Settings& settings) {
    Flags flags(command, "Method");
    for (std::size_t i = 0; i < orme_option_count(); ++i) {
        const Text methods = orme_option_methods(i);
        // These are for another command, or have flags of their own that take the user's columns and units.
        if (is_among(orme_option_name(i), "angles turn signed_angles tolerance") ||
            is_among(methods.substr(0, 6), "feed review")) {
            continue;
        }
        add_option_flag(flags, i, concat(option_help(i), methods == "all" ? "" : concat("; for ", methods)), settings);
    }
}

// `also` names further options of the library.
void add_verdict_flags(CLI::App& command, Settings& settings, Text also) {
    Flags flags(command, "Judging the sources");
    for (std::size_t i = 0; i < orme_option_count(); ++i) {
        const Text name = orme_option_name(i);
        if (name == "tolerance") {
            add_option_flag(flags, i, "a gap, in the data's unit, that is never a fault (default 0)", settings);
        } else if (name == "ordered") {
            add_option_flag(flags, i,
                            "true if the rounds are times, false if they are rated items (found out if not given)",
                            settings);
        } else if (is_among(name, also)) {
            add_option_flag(flags, i, option_help(i), settings);
        }
    }
}

void add_reading_flags(CLI::App& command, ReadOptions& options) {
    Flags columns(command, "Columns (by name or number; several with commas)");
    columns.choice("--layout", "a row for each report (long), each round (wide) or each source (by-source)",
                   options.layout,
                   {{"long", Layout::long_form}, {"wide", Layout::wide_form}, {"by-source", Layout::by_source}});
    columns.list("--round", "COLUMNS", "the round; several are joined, such as a date and a time", options.round);
    columns.toggle("--number-rows", "a wide file has no column of rounds: count its rows", options.number_rows);
    columns.text("--source", "COLUMN", "the source", options.source);
    columns.list("--values", "COLUMNS", "the values; in a wide file the sources, and by source the rounds",
                 options.values);
    columns.list("--variable", "COLUMNS", "they say which quantity a row reports; each gets its own estimates",
                 options.variable);
    columns.list("--by", "COLUMNS", "they say which group a row is in, such as its site; each is a panel of its own",
                 options.by);
    columns.list("--angles", "COLUMNS", "values that are directions in degrees, where 359 is next to 0",
                 options.angles);
    columns.list("--radians", "COLUMNS", "the same in radians; the estimates are signed if the values are",
                 options.radians);
    columns.toggle("--signed-angles", "write directions from -180 to 180, and not from 0 to 360",
                   options.signed_angles);
    columns.list("--ignore", "COLUMNS", "columns to leave out", options.ignore);
    columns.text("--weights", "COLUMN", "each report's weight, such as its sample count", options.weights);
    command.get_option("--number-rows")->excludes("--round");

    Flags rows(command, "Files and rows");
    rows.choice("--files", "several files are each one source (sources), or one table (parts)", options.files,
                {{"sources", Files::sources}, {"parts", Files::parts}});
    rows.choice("--source-from", "the source is a column (default), or the name of each row's file or folder",
                options.source_from,
                {{"column", SourceFrom::column}, {"file", SourceFrom::file}, {"folder", SourceFrom::folder}});
    rows.text("--sheet", "NAME", "of a workbook, by name or number", options.sheet);
    rows.toggle("--hidden-rows", "read the rows that a workbook hides", options.hidden_rows);
    rows.list("--where", "COLUMN=TEXT", "keep only these rows, or with != the others; may be repeated", options.where);
    rows.toggle("--skip-bad-rows", "count a row that cannot be read, and go on", options.skip_bad_rows);

    Flags time(command, "Rounds from times (a DURATION is such as 500ms, 30s, 10m, 1h or 1d)");
    time.duration("--every", "gather reports into rounds of this length, averaging each source's", options.every, 1);
    time.duration("--hold", "carry a source's last value forward for this long", options.hold, 0);
    time.duration("--late", "how long a stream's round waits for reports (default one round, at most 5m)", options.late,
                  0);
    time.text("--zone", "NAME", "of local times and of the rounds: Europe/Berlin, +02:00 or UTC", options.zone);
    time.add("--time-unit", "UNIT", "of times that are numbers: ns, us, ms, s, min, h or d",
             [&options](const std::string& text) {
                 options.time_unit = time_unit_named(text);
                 if (!options.time_unit)
                     refuse("--time-unit is ", quote(text), ", but must be one of: ns, us, ms, s, min, h, d");
             });

    Flags spelling(command, "Spelling (found out if not given)");
    spelling.text("--encoding", "NAME", "of a file with no byte-order mark, such as windows-1251", options.encoding);
    spelling.add("--delimiter", "CHAR", "between fields: one character, tab, or spaces for any run of them",
                 [&options](const std::string& text) {
                     if (text == "spaces") {
                         options.delimiter = kSpaces;
                         return;
                     }
                     const bool tab = text == "tab" || text == "\\t";
                     if (!tab && (text.size() != 1 || !is_ascii(text) || text.find_first_of("\"\r\n") != Text::npos)) {
                         refuse("--delimiter is ", quote(text),
                                ", but must be tab, spaces, or one ASCII character other than a quote");
                     }
                     options.delimiter = tab ? '\t' : text[0];
                 });
    spelling.number<std::uint64_t>("--header", "the line that names the columns; 0 if none does", options.header_line,
                                   0, 1'000'000);
    spelling.list("--columns", "NAMES", "names for the columns, from the first on", options.column_names);
    spelling.choice("--decimal", "the decimal mark: point or comma", options.decimal,
                    {{"point", Decimal::point}, {"comma", Decimal::comma}});
    spelling.list("--missing", "TEXT", "one more spelling of a missing value, such as -9999; may be repeated",
                  options.missing);
    spelling.list("--unit", "TEXT",
                  "the unit of the numbers, such as % or W, to which kW is converted; may be repeated", options.units);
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

void add_state_flags(CLI::App& command, EstimateRequest& request) {
    Flags state(command, "Carrying trust forward");
    state.text("--state", "FILE", "resume from this file if it exists, and save to it at the end", request.state_path);
    state.add("--save-every", "DURATION|N", "also save this often, or after this many rounds",
              [&request](const std::string& text) {
                  const auto [end, error] =
                      std::from_chars(text.data(), text.data() + text.size(), request.save_rounds);
                  if (error == std::errc() && end == text.data() + text.size() && request.save_rounds > 0) return;
                  request.save_rounds = 0;
                  request.save_interval = read_duration(text).value_or(0);
                  if (request.save_interval > 0) return;
                  refuse("--save-every is ", quote(text),
                         ", but must be a length of time such as 30s or 5m, or a number of rounds");
              });
    state.choice("--seen", "rounds that the state has had: skip (default, where it is sure), refuse or use",
                 request.reading.seen, {{"skip", Seen::skip}, {"refuse", Seen::refuse}, {"use", Seen::use}});
    state.choice("--match",
                 "columns to the state's by name or by position (default: by name, unless they were renamed)",
                 request.match, {{"name", Match::name}, {"position", Match::position}});
}

void add_review(CLI::App& app, ReviewRequest& request) {
    CLI::App& command =
        *app.add_subcommand("review", "Say which sources of a table are bad, and estimate each round with hindsight");
    command.add_option("FILE", request.inputs, "CSV, JSON lines or .xlsx, gzipped or not; - is standard input")
        ->required()
        ->type_name("");
    Flags run(command, "Output and running");
    run.choice("--format", "csv (default), or jsonl, which adds each round's faulty sources", request.format,
               {{"csv", Format::csv}, {"jsonl", Format::jsonl}});
    run.toggle("--errors", "add a standard error, NAME_se, for each column of values", request.errors);
    run.text("--sources", "FILE", "write each source's score, verdict and figures, worst first", request.sources_path);
    run.text("--episodes", "FILE", "write each stretch of rounds in which a source was faulty", request.episodes_path);
    run.text("--cleaned", "FILE", "write the reports, with each faulty one marked", request.cleaned_path);
    run.text("--report", "FILE", "write a self-contained HTML page of the verdict and its evidence",
             request.report_path);
    run.number<std::size_t>("--threads", "the most threads to use; 0, the default, is one for each core",
                            request.threads, 0, 1'000'000);
    run.toggle("--quiet", "print no summary and no progress", request.quiet);
    add_verdict_flags(command, request.settings, "epsilon minimum maximum");
    add_reading_flags(command, request.reading);
    command.callback([&request] { review(request); });
}

void add_estimate(CLI::App& app, EstimateRequest& request) {
    CLI::App& command =
        *app.add_subcommand("estimate", "Print a robust estimate of each round as it comes, from a table or a stream");
    command.add_option("FILE", request.inputs, "CSV, JSON lines or .xlsx, gzipped or not; - streams standard input")
        ->required()
        ->type_name("");
    Flags run(command, "Output and running");
    run.choice("--format", "csv (default), or jsonl, which adds each round's warnings, alerts and distrusted sources",
               request.format, {{"csv", Format::csv}, {"jsonl", Format::jsonl}});
    run.toggle("--errors", "add a standard error, NAME_se, for each column of values", request.errors);
    run.text("--trust", "FILE", "write each source's trust and report count, least trusted first", request.trust_path);
    run.toggle("--why", "add each source's offset and noise, and each suspect's fault, to the trust file", request.why);
    run.text("--report", "FILE", "write a self-contained HTML page of estimates, trust and suspects",
             request.report_path);
    run.number<std::size_t>("--threads", "the most threads to use; 0, the default, is one for each core",
                            request.threads, 0, 1'000'000);
    run.toggle("--quiet", "print no summary and no progress", request.quiet);
    Flags alerts(command, "Alerts");
    alerts.text("--alerts", "FILE", "write each alert as it is raised or cleared: a fault, a silence or a fast clock",
                request.alerts_path);
    alerts.duration("--silence",
                    "with --every, how long a silence raises one; 0s is never (default: by the source's pace)",
                    request.reading.silence, 0);
    add_state_flags(command, request);
    add_library_flags(command, request.settings);
    add_verdict_flags(command, request.review_settings, "");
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
    panel.choice("--noise", "what sound sources add to the truth", scenario.noise, simulation::kNoises);
    panel.number<double>("--absent", with_default("the chance that a source skips a round", scenario.absent),
                         scenario.absent, 0, 1);
    panel.number<std::uint64_t>("--seed", with_default("the same seed gives the same panel", scenario.seed),
                                scenario.seed, 0, UINT64_MAX);
    Flags attack(command, "Liars");
    attack.number<double>("--epsilon", with_default("their share of the sources", scenario.epsilon), scenario.epsilon,
                          0, 1);
    attack.choice("--attack", "what they do", scenario.attack, simulation::kAttacks);
    attack.number<double>("--size", with_default("of the lie, in standard deviations of the noise", scenario.size),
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
        for (std::size_t i = 0; i < arguments.size() && is_among(orme_option_default(option), "true false"); ++i) {
            if (arguments[i] != flag_for(name) && arguments[i] != "--" + name) continue;
            if (i + 1 == arguments.size() || !is_among(arguments[i + 1], "true false 1 0 auto"))
                arguments[i] += "=true";
        }
    }
    return arguments;
}

int run(const std::vector<std::string>& given) {
    ReviewRequest review_request;
    EstimateRequest estimate_request;
    SimulateRequest simulate_request;
    CLI::App app("orme estimates the mean of many sources while some are broken or lie, and says which.", "orme");
    app.allow_windows_style_options(false);  // on Windows too, /data/a.csv is a path
    app.set_version_flag("--version", concat("orme ", orme_version()));
    app.require_subcommand(0, 1);
    app.footer("`orme COMMAND --help` lists a command's flags, and `man orme` has the manual.");
    add_review(app, review_request);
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
