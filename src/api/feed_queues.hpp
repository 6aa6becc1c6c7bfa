// A feed's closed rounds and alerts, until the caller takes them.
#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "core/method.hpp"
#include "core/table.hpp"

namespace orme {

class FeedQueues {
public:
    struct Round {
        std::string key;
        std::int64_t time = 0;
        std::uint64_t reports = 0;
        std::uint32_t warnings = 0;
    };
    struct Alert {
        std::string key;
        std::string source;
        bool raised = false;
        std::string kind;
        std::string sentence;
        std::int64_t time = 0;
        std::int64_t since = 0;
        std::int64_t coordinate = -1;
        double size = std::numeric_limits<double>::quiet_NaN();
    };

    explicit FeedQueues(std::size_t dim) noexcept : dim_(dim) {}

    std::size_t rounds() const noexcept { return rounds_.size(); }
    std::size_t alerts() const noexcept { return alerts_.size(); }
    // Throws if a queue is full.
    void require_room() const;

    // After this, add_round cannot fail.
    void make_room_for_round();
    // Without results, the estimates are NaN.
    void add_round(Round round, const Results* results) noexcept;
    void add_alert(Alert alert);

    Table round_table() const;
    Table alert_table() const;
    void clear_rounds() noexcept;
    void clear_alerts() noexcept { alerts_ = std::vector<Alert>(); }

    void save(Writer& writer) const;
    void load(Reader& reader);

private:
    std::size_t dim_;
    std::vector<Round> rounds_;
    std::vector<double> estimates_;
    std::vector<double> errors_;
    std::vector<Alert> alerts_;
};

// UTF-8 with no NUL, of at most `most` bytes.
std::string load_text(Reader& reader, std::uint64_t most);

}  // namespace orme
