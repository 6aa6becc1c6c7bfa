#include "read/workbook/zip.hpp"

#include <minizip/unzip.h>

#include <array>
#include <exception>

#include "read/bytes/growth.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kMostEntries = 10'000;
constexpr std::size_t kLongestName = 1024;

// What minizip takes for a file. No exception may pass through its C frames.
struct Bytes {
    Spool spool;
    std::uint64_t offset = 0;
    std::exception_ptr fault;

    static Bytes& of(void* stream) { return *static_cast<Bytes*>(stream); }

    zlib_filefunc64_def functions() {
        zlib_filefunc64_def out{};
        out.opaque = this;
        out.zopen64_file = [](void* opaque, const void*, int) { return opaque; };
        out.zread_file = [](void*, void* stream, void* buffer, uLong capacity) -> uLong {
            Bytes& self = of(stream);
            try {
                const std::size_t size = self.spool.read(self.offset, static_cast<char*>(buffer), capacity);
                self.offset += size;
                return static_cast<uLong>(size);
            } catch (...) {
                self.fault = std::current_exception();
                return 0;
            }
        };
        out.ztell64_file = [](void*, void* stream) -> ZPOS64_T { return of(stream).offset; };
        out.zseek64_file = [](void*, void* stream, ZPOS64_T distance, int origin) -> long {
            Bytes& self = of(stream);
            self.offset = distance + (origin == ZLIB_FILEFUNC_SEEK_CUR   ? self.offset
                                      : origin == ZLIB_FILEFUNC_SEEK_END ? self.spool.size()
                                                                         : 0);
            return self.offset <= self.spool.size() ? 0 : -1;
        };
        out.zclose_file = out.zerror_file = [](void*, void*) { return 0; };
        return out;
    }
};

}  // namespace

struct ZipArchive::State {
    Bytes bytes;
    std::unique_ptr<void, int (*)(unzFile)> archive{nullptr, unzClose};
    TextMap<unz64_file_pos> places;  // by folded name
    std::uint64_t unpacked = 0;

    void require(bool sound) const {
        if (bytes.fault) std::rethrow_exception(bytes.fault);
        if (!sound) refuse("the workbook or zip archive is damaged or cut short");
    }
};

ZipArchive::ZipArchive(Input& input) : state_(std::make_unique<State>()) {
    input.rewind_for_last_pass();
    for (std::string piece; input.read(piece); piece.clear()) state_->bytes.spool.write(piece);
    zlib_filefunc64_def functions = state_->bytes.functions();
    state_->archive.reset(unzOpen2_64("", &functions));
    unzFile archive = state_->archive.get();
    state_->require(archive != nullptr);
    for (int status = unzGoToFirstFile(archive); status != UNZ_END_OF_LIST_OF_FILE; status = unzGoToNextFile(archive)) {
        std::array<char, kLongestName + 1> name{};
        unz64_file_pos place{};
        state_->require(status == UNZ_OK &&
                        unzGetCurrentFileInfo64(archive, nullptr, name.data(), kLongestName, nullptr, 0, nullptr, 0) ==
                            UNZ_OK &&
                        unzGetFilePos64(archive, &place) == UNZ_OK);
        if (names_.size() == kMostEntries) refuse("the archive holds more than the limit of ", kMostEntries, " files");
        std::ranges::replace(name, '\\', '/');
        state_->places.emplace(folded(names_.emplace_back(name.data())), place);
    }
}

ZipArchive::~ZipArchive() = default;

bool ZipArchive::has(Text name) const { return state_->places.contains(folded(name)); }

std::uint64_t ZipArchive::packed_size() const { return state_->bytes.spool.size(); }

void ZipArchive::read(Text name, const std::function<void(Text)>& take) {
    unzFile archive = state_->archive.get();
    const auto place = state_->places.find(folded(name));
    unz_file_info64 info{};
    state_->require(place != state_->places.end() && unzGoToFilePos64(archive, &place->second) == UNZ_OK &&
                    unzGetCurrentFileInfo64(archive, &info, nullptr, 0, nullptr, 0, nullptr, 0) == UNZ_OK);
    if ((info.flag & 1U) != 0) refuse("the archive has a password; unpack it first");
    // minizip gives no more than the declared size, so that can be judged before anything is unpacked.
    require_modest_growth(packed_size(), info.uncompressed_size);
    require_modest_growth(packed_size(), state_->unpacked += info.uncompressed_size);
    state_->require(unzOpenCurrentFile(archive) == UNZ_OK);
    std::string piece(std::size_t{64} << 10U, '\0');
    std::uint64_t total = 0;
    while (const int size = unzReadCurrentFile(archive, piece.data(), static_cast<unsigned>(piece.size()))) {
        state_->require(size > 0);
        total += static_cast<std::size_t>(size);
        take({piece.data(), static_cast<std::size_t>(size)});
    }
    state_->require(unzCloseCurrentFile(archive) == UNZ_OK && total == info.uncompressed_size);
}

}  // namespace orme::cli
