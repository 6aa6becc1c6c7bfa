#include "simulate/simulate.hpp"

#include <cmath>
#include <optional>
#include <span>

#include "common/csv.hpp"
#include "common/failure.hpp"
#include "files/distinct_paths.hpp"
#include "files/held_output.hpp"
#include "files/output_file.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kMostValuesInRound = 100'000'000;

void check(const SimulateRequest& request) {
    const simulation::Scenario& scenario = request.scenario;
    if (!(scenario.epsilon >= 0 && scenario.epsilon <= 1)) refuse("--epsilon must be a share from 0 to 1");
    if (!(scenario.absent >= 0 && scenario.absent < 1)) refuse("--absent must be at least 0 and below 1");
    if (!std::isfinite(scenario.size)) refuse("--size must be a finite number");
    if (scenario.sources > kMostValuesInRound / scenario.dim) {
        refuse("--sources times --dim must not pass the limit of ", counted(kMostValuesInRound, "value"));
    }
    if (request.wide && scenario.dim > 1) refuse("--layout wide has one value for each source, so it needs --dim 1");
    require_distinct({{"--truth", request.truth_path}, {"--liars", request.liars_path}});
}

class TableWriter {
public:
    explicit TableWriter(const SimulateRequest& request)
        : request_(request), digits_(std::max<std::size_t>(3, concat(request.scenario.sources).size())) {}

    // Padded, so that names sort as their numbers do.
    std::string name(std::size_t source) const {
        const std::string number = concat(source + 1);
        return concat("s", std::string(digits_ - number.size(), '0'), number);
    }

    std::string value_names() const {
        const std::size_t dim = request_.scenario.dim;
        std::string out;
        for (std::size_t column = 1; column <= dim; ++column) out += dim == 1 ? ",value" : concat(",value", column);
        return out;
    }

    std::string header() const {
        if (!request_.wide) return concat("round,source", value_names(), "\n");
        std::string out = "round";
        for (std::size_t source = 0; source < request_.scenario.sources; ++source) out += concat(",", name(source));
        return out + "\n";
    }

    void append_round(std::string& out, std::size_t round, std::span<const double> reports) const {
        const std::size_t dim = request_.scenario.dim;
        const std::string label = concat(round);
        if (request_.wide) out += label;
        for (std::size_t source = 0; source < request_.scenario.sources; ++source) {
            const std::span<const double> report = reports.subspan(source * dim, dim);
            if (std::isnan(report[0])) {
                if (request_.wide) out += ',';
                continue;
            }
            if (!request_.wide) out += concat(label, ",", name(source));
            for (const double value : report) append_value(out, value);
            if (!request_.wide) out += '\n';
        }
        if (request_.wide) out += '\n';
    }

private:
    void append_value(std::string& out, double value) const {
        out += ',';
        if (request_.decimals < 0) return append_number(out, value);
        out += with_decimals(value, request_.decimals);
    }

    const SimulateRequest& request_;
    std::size_t digits_;
};

}  // namespace

void simulate(const SimulateRequest& request) {
    check(request);
    std::optional<OutputFile> truth;
    std::optional<OutputFile> liars;
    if (!request.truth_path.empty()) truth.emplace(request.truth_path);
    if (!request.liars_path.empty()) liars.emplace(request.liars_path);

    const simulation::Scenario& scenario = request.scenario;
    simulation::Generator generator(scenario);
    if (scenario.attack == simulation::Attack::lower_bound && generator.liars().size() % scenario.rounds != 0) {
        std::fputs(
            concat("orme: note: ", counted(generator.liars().size(), "liar"), " cannot form ",
                   counted(scenario.rounds, "equal group"), ", so this only approaches the lower-bound instance\n")
                .c_str(),
            stderr);
    }

    const TableWriter writer(request);
    HeldOutput out(stdout, "standard output");
    // Held until the end, so that a run which a closed pipe kills leaves no temporary file.
    std::string truths = concat("round", writer.value_names(), "\n");
    std::string text = writer.header();
    for (std::size_t round = 1; generator.next(); ++round) {
        writer.append_round(text, round, generator.reports());
        out.write(text);
        out.release();
        text.clear();
        if (!truth) continue;
        truths += concat(round);
        append_values(truths, generator.truth());
        truths += '\n';
    }

    if (truth) {
        truth->write(truths);
        truth->finish();
    }
    if (liars) {
        std::vector<std::size_t> rows = generator.liars();
        std::ranges::sort(rows);
        liars->write("source\n");
        for (const std::size_t row : rows) liars->write(writer.name(row) + "\n");
        liars->finish();
        liars->commit();
    }
    if (truth) truth->commit();
}

}  // namespace orme::cli
