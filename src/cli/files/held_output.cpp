#include "files/held_output.hpp"

#include "common/failure.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kHeldBytes = std::size_t{1} << 18U;

}  // namespace

void HeldOutput::write(Text text) {
    held_ += text;
    if (held_.size() < kHeldBytes || !can_spill_) return;
    if (!spill_) spill_ = platform::open_scratch_file();
    can_spill_ = spill_ != nullptr;
    if (!can_spill_) return;
    if (std::fwrite(held_.data(), 1, held_.size(), spill_.get()) != held_.size() || std::fflush(spill_.get()) != 0) {
        fail_on_file(kSystemFault, "write a scratch file in", "$TMPDIR");
    }
    held_.clear();
}

void HeldOutput::release() {
    if (const platform::File spill = std::move(spill_)) {
        std::rewind(spill.get());
        std::string piece(kHeldBytes, '\0');
        while (const std::size_t size = std::fread(piece.data(), 1, piece.size(), spill.get())) {
            send(Text(piece).substr(0, size));
        }
        if (std::ferror(spill.get()) != 0) fail_on_file(kSystemFault, "read a scratch file in", "$TMPDIR");
    }
    send(held_);
    held_.clear();
}

void HeldOutput::send(Text text) {
    if (std::fwrite(text.data(), 1, text.size(), target_) != text.size() || std::fflush(target_) != 0) {
        fail_on_file(kSystemFault, "write", name_);
    }
}

}  // namespace orme::cli
