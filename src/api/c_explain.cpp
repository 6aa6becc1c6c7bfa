// The calls that say why the last round's estimate is what it is.
#include <algorithm>

#include "api/boundary.hpp"
#include "core/explanation.hpp"

using orme::Explanation;
using orme::required;

namespace {

const Explanation& explanation_of(const orme_estimator* estimator) {
    required(estimator, "estimator")->results();
    static const Explanation nothing;
    const Explanation* explanation = estimator->explanation();
    return explanation != nullptr ? *explanation : nothing;
}

const Explanation& recorded(const orme_estimator* estimator) {
    if (!required(estimator, "estimator")->options().settings().explain) {
        orme::fail(ORME_ERROR_UNSUPPORTED,
                   "this estimator does not record what it cuts; that needs method adaptive with explain=true");
    }
    return explanation_of(estimator);
}

// The method sees angles turned to lie near each other.
double as_given(const orme_estimator& estimator, std::size_t coordinate, double value) {
    const orme::Settings& settings = estimator.options().settings();
    return std::ranges::binary_search(settings.angles, coordinate) ? orme::wrap_angle(value, settings) : value;
}

}  // namespace

orme_status orme_cut_values(const orme_estimator* estimator, orme_table** out) {
    return orme::give(out, [&] {
        using Cut = Explanation::CutValue;
        const std::vector<Cut>& cuts = recorded(estimator).cut_values;
        orme::Table table(cuts.size());
        table.add_integers("source", cuts, &Cut::source);
        table.add_integers("coordinate", cuts, &Cut::coordinate);
        table.add_numbers("value", cuts,
                          [&](const Cut& cut) { return as_given(*estimator, cut.coordinate, cut.value); });
        table.add_numbers("share", cuts, &Cut::share);
        return table;
    });
}

orme_status orme_safeguard_shift(const orme_estimator* estimator, double* out, size_t dim) {
    return orme::guarded([&] {
        const std::vector<double>& shifts = recorded(estimator).safeguard_shifts;
        required(out, "out");
        if (dim != estimator->dim()) {
            orme::fail(ORME_ERROR_SHAPE, "out has room for ", dim, " values, but there are ", estimator->dim(),
                       " coordinates");
        }
        for (std::size_t i = 0; i < dim; ++i) out[i] = i < shifts.size() ? shifts[i] : 0;
    });
}

orme_status orme_camps(const orme_estimator* estimator, orme_table** out) {
    return orme::give(out, [&] {
        const Explanation& explanation = explanation_of(estimator);
        struct Member {
            orme::Source source;
            std::size_t camp;
        };
        std::vector<Member> members;
        for (std::size_t camp = 0; camp < explanation.camps.size(); ++camp) {
            for (const orme::Source source : explanation.camps[camp].sources) members.push_back({source, camp});
        }
        std::ranges::sort(members, {}, &Member::source);
        orme::Table table(members.size());
        table.add_integers("source", members, &Member::source);
        table.add_integers("coordinate", members, [&](const Member&) { return explanation.camp_coordinate; });
        table.add_integers("camp", members, &Member::camp);
        table.add_numbers("level", members, [&](const Member& member) {
            return as_given(*estimator, explanation.camp_coordinate, explanation.camps[member.camp].level);
        });
        return table;
    });
}
