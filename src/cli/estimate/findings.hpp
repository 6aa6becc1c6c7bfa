// What `orme estimate` learns besides its estimates: for its summary, its trust file and its report.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "common/remarks.hpp"
#include "estimate/estimate.hpp"
#include "estimate/explanation.hpp"
#include "estimate/recording.hpp"
#include "estimate/tally.hpp"
#include "report/timeline.hpp"

namespace orme::cli {

// Trust comes from the estimators. Suspects come from a review of the latest rounds, so a low trust accuses nobody.
class Findings {
public:
    // The request and the groups must outlive this. `model` has the options in force.
    Findings(const EstimateRequest& request, const Groups& groups, std::vector<ValueColumn> columns,
             const Estimator& model);
    Findings(const Findings&) = delete;
    Findings& operator=(const Findings&) = delete;

    // To be called for each round that is printed. Returns what --explain adds to its JSON object.
    Text add(const RoundResult& result, const Estimator& estimator);
    const RoundTally& tally() const { return tally_; }

    // To be called once, before those below. It adds the headline and its warnings to the remarks.
    void conclude(Estimators& estimators, Remarks& remarks);
    // What follows the remarks in the summary.
    std::string text() const;
    // source,trust,reports. With --why, also fault,offset,noise,column,explanation.
    std::string trust_table() const;
    std::string report(const Remarks& remarks) const;

private:
    struct Group {
        std::optional<Recording> recording;
        std::optional<Timeline> estimates;
        TrustTimeline trust;
        std::vector<Standing> standings;
        std::optional<Review> review;
    };

    std::string headline(Estimators& estimators) const;
    std::string absence_warning() const;
    std::string limits_note() const;
    std::string group_text(GroupId id) const;

    const EstimateRequest& request_;
    const Groups& groups_;
    std::vector<ValueColumn> columns_;
    bool has_trust_;
    bool finds_suspects_;
    bool could_calibrate_;
    Settings review_settings_;
    RoundTally tally_;
    std::optional<Explanation> explanation_;
    std::deque<Group> by_group_;
};

}  // namespace orme::cli
