// Rounds of named sources through a default estimator and a recording, as the tool takes them.
#pragma once

#include <map>
#include <string>

#include "diagnose/diagnosis.hpp"
#include "support/client.hpp"

namespace orme::cli::diagnose {

class Run {
public:
    explicit Run(std::size_t dim) : recording_(numbered("x", dim), estimator_.get()) {}

    // Row i is the source "s<i>". Rounds are labelled from 1.
    void push(const support::Table& table) {
        if (names_.size() != table.rows) names_ = numbered("s", table.rows);
        Round round;
        round.label = std::to_string(++rounds_);
        round.dim = table.dim;
        round.values = table.values;
        for (const std::string& name : names_) round.names.push_back(name.c_str());
        if (estimator_.try_push(table, names_) == ORME_ERROR_NO_DATA) return;
        recording_.add(round, estimator_.estimate());
    }

    // Of the distrusted sources, by name.
    std::map<std::string, Fault> faults() const {
        std::vector<bool> trusted;
        std::vector<std::size_t> suspects;
        for (const double trust : estimator_.trust()) {
            if (trust < 0.5) suspects.push_back(trusted.size());
            trusted.push_back(trust >= 0.5);
        }
        const std::vector<Fault> found = Diagnosis(recording_, trusted).faults_of(suspects);
        std::map<std::string, Fault> by_name;
        for (std::size_t i = 0; i < found.size(); ++i)
            by_name[orme_source_name(estimator_.get(), suspects[i])] = found[i];
        return by_name;
    }

    const Recording& recording() const { return recording_; }

private:
    static support::Names numbered(const std::string& prefix, std::size_t count) {
        support::Names names;
        for (std::size_t i = 0; i < count; ++i) names.push_back(prefix + std::to_string(i));
        return names;
    }

    support::Client estimator_{0};
    Recording recording_;
    support::Names names_;
    std::size_t rounds_ = 0;
};

}  // namespace orme::cli::diagnose
