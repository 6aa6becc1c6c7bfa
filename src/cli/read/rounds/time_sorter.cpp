#include "read/rounds/time_sorter.hpp"

#include <cstring>
#include <queue>

namespace orme::cli {

// The values follow it.
struct TimeSorter::Entry {
    Nanos time;
    std::uint64_t line;
    double weight;
    SourceId source;
    std::uint32_t offset;

    static Entry at(const char* bytes) {
        Entry entry{};
        std::memcpy(&entry, bytes, sizeof entry);
        return entry;
    }
};

struct TimeSorter::Batch {
    std::uint64_t next = 0;  // in the spool
    std::uint64_t end = 0;
    std::string buffer = {};
    std::size_t at = 0;
};

TimeSorter::TimeSorter(std::size_t report_size, std::size_t batch_bytes)
    : report_size_(report_size),
      entry_bytes_(sizeof(Entry) + report_size * sizeof(double)),
      batch_bytes_(batch_bytes) {}

void TimeSorter::add(Nanos time, const Report& report) {
    if (batch_.size() + entry_bytes_ > batch_bytes_) spill();
    const Entry entry{time, report.line, report.weight, report.source, static_cast<std::uint32_t>(report.offset)};
    batch_.append(reinterpret_cast<const char*>(&entry), sizeof entry);
    batch_.append(reinterpret_cast<const char*>(report.values.data()), report.values.size_bytes());
}

void TimeSorter::spill() {
    if (batch_.empty()) return;
    std::vector<std::pair<Nanos, std::size_t>> order;
    order.reserve(batch_.size() / entry_bytes_);
    for (std::size_t at = 0; at < batch_.size(); at += entry_bytes_)
        order.emplace_back(Entry::at(&batch_[at]).time, at);
    std::ranges::sort(order);
    for (const auto& [time, at] : order) spool_.write(Text(batch_).substr(at, entry_bytes_));
    batch_ends_.push_back(spool_.size());
    batch_.clear();
}

Nanos TimeSorter::next_time(Batch& batch, std::size_t buffer_bytes) {
    if (batch.at == batch.buffer.size()) {
        batch.buffer.resize(std::min<std::uint64_t>(buffer_bytes, batch.end - batch.next));
        batch.next += spool_.read(batch.next, batch.buffer.data(), batch.buffer.size());
        batch.at = 0;
    }
    return Entry::at(&batch.buffer[batch.at]).time;
}

void TimeSorter::drain(const std::function<void(Nanos, const Report&)>& take) {
    spill();
    std::string().swap(batch_);
    if (batch_ends_.empty()) return;
    // The batches share the room that one had.
    const std::size_t buffer_bytes =
        entry_bytes_ * std::max<std::size_t>(batch_bytes_ / entry_bytes_ / batch_ends_.size(), 1);
    std::vector<Batch> batches;
    using Next = std::pair<Nanos, std::size_t>;
    std::priority_queue<Next, std::vector<Next>, std::greater<>> queue;
    for (std::size_t i = 0; i < batch_ends_.size(); ++i) {
        batches.push_back({i == 0 ? 0 : batch_ends_[i - 1], batch_ends_[i]});
        queue.emplace(next_time(batches.back(), buffer_bytes), i);
    }
    std::vector<double> values(report_size_);
    while (!queue.empty()) {
        const std::size_t index = queue.top().second;
        queue.pop();
        Batch& batch = batches[index];
        const Entry entry = Entry::at(&batch.buffer[batch.at]);
        std::memcpy(values.data(), &batch.buffer[batch.at + sizeof entry], entry_bytes_ - sizeof entry);
        take(entry.time, {entry.source, entry.line, entry.weight, values, entry.offset});
        batch.at += entry_bytes_;
        if (batch.at < batch.buffer.size() || batch.next < batch.end)
            queue.emplace(next_time(batch, buffer_bytes), index);
    }
}

}  // namespace orme::cli
