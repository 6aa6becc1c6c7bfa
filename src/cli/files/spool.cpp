#include "files/spool.hpp"

#include "common/failure.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kHeldBytes = std::size_t{1} << 18U;

}  // namespace

void Spool::write(Text bytes) {
    held_ += bytes;
    if (held_.size() < kHeldBytes || !can_spill_) return;
    if (!file_) file_ = platform::open_scratch_file();
    can_spill_ = file_ != nullptr;
    if (!can_spill_) return;
    if (!platform::seek(file_.get(), on_disk_) ||
        std::fwrite(held_.data(), 1, held_.size(), file_.get()) != held_.size() || std::fflush(file_.get()) != 0) {
        fail_on_file(kSystemFault, "write a scratch file in", "$TMPDIR");
    }
    on_disk_ += held_.size();
    held_.clear();
}

std::size_t Spool::read(std::uint64_t offset, char* out, std::size_t capacity) {
    std::size_t size = 0;
    if (offset < on_disk_) {
        size = std::min<std::uint64_t>(capacity, on_disk_ - offset);
        if (!platform::seek(file_.get(), offset) || std::fread(out, 1, size, file_.get()) != size) {
            fail_on_file(kSystemFault, "read a scratch file in", "$TMPDIR");
        }
    }
    if (size == capacity || offset >= this->size()) return size;
    return size + held_.copy(out + size, capacity - size, offset + size - on_disk_);
}

void Spool::clear() {
    file_.reset();
    on_disk_ = 0;
    held_.clear();
}

}  // namespace orme::cli
