// Sorts reports by time, in flat memory: sorted batches wait on disk, and are then merged.
#pragma once

#include <functional>
#include <vector>

#include "common/duration.hpp"
#include "files/spool.hpp"
#include "read/reports/report.hpp"

namespace orme::cli {

class TimeSorter {
public:
    static constexpr std::size_t kBatchBytes = std::size_t{1} << 20U;

    explicit TimeSorter(std::size_t report_size, std::size_t batch_bytes = kBatchBytes);
    void add(Nanos time, const Report& report);
    // Reports of one time keep their order.
    void drain(const std::function<void(Nanos, const Report&)>& take);

private:
    struct Entry;
    struct Batch;
    void spill();
    Nanos next_time(Batch& batch, std::size_t buffer_bytes);

    std::size_t report_size_;
    std::size_t entry_bytes_;
    std::size_t batch_bytes_;
    std::string batch_;
    Spool spool_;
    std::vector<std::uint64_t> batch_ends_;
};

}  // namespace orme::cli
