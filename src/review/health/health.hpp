// Each source's health as the rounds come: the review's model, fitted now and then to the recent rounds, and its chain
// run forward only.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "core/options.hpp"
#include "core/round.hpp"
#include "core/table.hpp"
#include "kernels/parallel.hpp"
#include "review/health/recent_rounds.hpp"
#include "review/health/watch.hpp"

namespace orme::review {

// An alert that a round raised or cleared.
struct Event {
    bool raised = false;
    Source source = 0;
    std::uint32_t coordinate = 0;
    std::uint64_t since = 0;  // the first round at fault
    double size = 0;          // how far the source reads above the others, in the data's unit
    Fault fault;
};

class Health {
public:
    // What a round will change.
    struct Step {
        JudgedRound round;
        std::size_t known_sources = 0;
        std::vector<Watch> reporters;  // laid out as the round's values are
        std::vector<Model> models;     // these two are empty unless the models were fitted again
        std::vector<Watch> watches;
        std::vector<std::size_t> recovered;  // places among the round's values
        std::vector<Event> events;
    };

    // Changes nothing but the room that the commit needs. `number` counts the rounds before this one.
    Step prepare(const Round& round, std::uint64_t number, const Settings& settings, Team team);
    void commit(Step& step) noexcept;
    void forget(Source source) noexcept;

    // On any coordinate.
    bool is_faulty(Source source) const noexcept;
    // Of the last round, by source and coordinate.
    std::span<const Event> events() const noexcept { return events_; }
    Table event_table() const;

    void save(Writer& writer) const;
    void load(Reader& reader, std::size_t known_sources, std::uint64_t rounds);

private:
    std::size_t dim() const noexcept { return recent_.dim(); }
    Watch watch_at(std::size_t place) const noexcept { return place < watches_.size() ? watches_[place] : Watch{}; }
    void refit(std::size_t coordinate, std::uint64_t number, const Settings& settings, Team team, Step& step) const;
    void note_change(std::size_t place, Watch& watch, std::uint64_t number, std::size_t row, Step& step) const;
    std::vector<Reading> readings_off(Source source, std::size_t coordinate, const Watch& watch, std::uint64_t number,
                                      std::size_t row, const Step& step, Baseline& baseline) const;

    RecentRounds recent_;
    std::uint64_t seen_ = 0;      // rounds since the length of a report last changed
    std::vector<Model> models_;   // for each coordinate; empty before the first fit
    std::vector<Watch> watches_;  // a row for each source; likewise
    std::vector<Event> events_;
};

}  // namespace orme::review
