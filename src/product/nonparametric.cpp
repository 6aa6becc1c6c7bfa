// Method `nonparametric`: the tail integral of each coordinate in turn.
#include "product/plain_mean.hpp"
#include "product/product.hpp"
#include "product/tail_integral.hpp"

namespace orme::product {
namespace {

class Nonparametric final : public TailIntegral {
public:
    Nonparametric(const Settings& settings, std::size_t sources) : TailIntegral(settings, Grid(settings), sources) {}
    std::unique_ptr<Method> clone() const override { return std::make_unique<Nonparametric>(*this); }
    void prepare(const Round& round, Team team) override { reserve_directions(round, team, 1); }

private:
    void estimate(const Round& round, Team team, Results& results) noexcept override {
        for (std::size_t column = 0; column < round.dim(); ++column) {
            ColumnSummary summary;
            const ReporterView reporters = summarise_column(round, column, summary, results);
            if (reporters.size() == 0) continue;
            for (std::size_t reporter = 0; reporter < reporters.size(); ++reporter) {
                place(reporter, cut_offsets().subspan(reporter, 1));
            }
            double mean = 0;
            integrate(reporters, team, {&mean, 1}, results);
            report(summary, mean, column, results);
        }
    }
};

}  // namespace

std::unique_ptr<Method> make_nonparametric(const Settings& settings, std::size_t sources) {
    const TailBound checked(settings);
    if (settings.epsilon == 0) return make_plain_mean(Domain::reals);
    return std::make_unique<Nonparametric>(settings, sources);
}

}  // namespace orme::product
