#include "files/held_output.hpp"

#include "common/failure.hpp"

namespace orme::cli {
namespace {

constexpr int kPatienceMilliseconds = 1000;

}  // namespace

void HeldOutput::release() {
    constexpr std::size_t piece_bytes = std::size_t{64} << 10U;
    std::string piece;
    std::string unfinished_line;
    for (std::uint64_t offset = 0; offset < held_.size() && !has_stalled_; offset += piece.size()) {
        piece.resize(std::min<std::uint64_t>(held_.size() - offset, piece_bytes));
        held_.read(offset, piece.data(), piece.size());
        const std::optional<std::size_t> written =
            platform::write_unless_stopped(target_, piece, kPatienceMilliseconds);
        if (!written) fail_on_file(kSystemFault, "write", name_);
        unfinished_line.append(piece, 0, *written);
        unfinished_line.erase(0, unfinished_line.rfind('\n') + 1);
        has_stalled_ = *written < piece.size();
        if (!has_stalled_) continue;
        const std::string rest = undelivered().substr(offset + *written);
        held_.clear();
        held_.write(unfinished_line + rest);
    }
    if (!has_stalled_) held_.clear();
}

std::string HeldOutput::undelivered() {
    std::string text(held_.size(), '\0');
    if (!text.empty()) held_.read(0, text.data(), text.size());
    return text;
}

void HeldOutput::require_taken(bool waits) const {
    if (target_ == nullptr || has_stalled_) return;
    if (platform::reader_left_some(target_, waits ? kPatienceMilliseconds : 0))
        fail_on_file(kSystemFault, "write", name_);
}

}  // namespace orme::cli
