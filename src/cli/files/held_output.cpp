#include "files/held_output.hpp"

#include "common/failure.hpp"

namespace orme::cli {

void HeldOutput::release() {
    constexpr std::size_t piece_bytes = std::size_t{64} << 10U;
    std::string piece(std::min<std::uint64_t>(held_.size(), piece_bytes), '\0');
    for (std::uint64_t offset = 0; offset < held_.size();) {
        const std::size_t size = held_.read(offset, piece.data(), piece.size());
        if (std::fwrite(piece.data(), 1, size, target_) != size || std::fflush(target_) != 0) {
            fail_on_file(kSystemFault, "write", name_);
        }
        offset += size;
    }
    held_.clear();
}

}  // namespace orme::cli
