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
            Sketch sketch;
            const Voters voters = sketch_column(round, column, sketch, results);
            if (voters.size() == 0) continue;
            for (std::size_t voter = 0; voter < voters.size(); ++voter) {
                place(voter, cut_offsets().subspan(voter, 1));
            }
            double mean = 0;
            integrate(voters, team, {&mean, 1}, results);
            report(sketch, mean, column, results);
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
