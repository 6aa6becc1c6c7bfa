#include "read/workbook/zip.hpp"

#include <zip.h>

#include <exception>
#include <new>

#include "read/bytes/growth.hpp"

namespace orme::cli {
namespace {

constexpr std::int64_t kMostEntries = 10'000;

// What libzip takes for a file. No exception may pass through its C frames.
struct Bytes {
    Spool spool;
    std::uint64_t offset = 0;
    std::exception_ptr fault;

    static zip_int64_t serve(void* self, void* data, zip_uint64_t size, zip_source_cmd_t command) {
        Bytes& bytes = *static_cast<Bytes*>(self);
        try {
            return bytes.obey(command, data, size);
        } catch (...) {
            bytes.fault = std::current_exception();
            return -1;
        }
    }

    zip_int64_t obey(zip_source_cmd_t command, void* data, zip_uint64_t size) {
        switch (command) {
            case ZIP_SOURCE_SUPPORTS:
                return ZIP_SOURCE_SUPPORTS_SEEKABLE;
            case ZIP_SOURCE_OPEN:
                offset = 0;
                return 0;
            case ZIP_SOURCE_READ:
                size = spool.read(offset, static_cast<char*>(data), size);
                offset += size;
                return static_cast<zip_int64_t>(size);
            case ZIP_SOURCE_SEEK: {
                const zip_int64_t place = zip_source_seek_compute_offset(offset, spool.size(), data, size, nullptr);
                if (place >= 0) offset = static_cast<std::uint64_t>(place);
                return place >= 0 ? 0 : -1;
            }
            case ZIP_SOURCE_TELL:
                return static_cast<zip_int64_t>(offset);
            case ZIP_SOURCE_STAT: {
                zip_stat_t& status = *static_cast<zip_stat_t*>(data);
                status.size = spool.size();
                status.valid |= ZIP_STAT_SIZE;
                return sizeof status;
            }
            case ZIP_SOURCE_ERROR: {
                const zip_error_t error{ZIP_ER_READ, 0, nullptr};
                return zip_error_to_data(&error, data, size);
            }
            default:
                return 0;
        }
    }
};

}  // namespace

struct ZipArchive::State {
    Bytes bytes;
    std::unique_ptr<zip_t, void (*)(zip_t*)> archive{nullptr, zip_discard};
    TextMap<zip_uint64_t> places;  // by folded name
    std::uint64_t unpacked = 0;

    void require(bool sound) const {
        if (bytes.fault) std::rethrow_exception(bytes.fault);
        if (!sound) refuse("the workbook or zip archive is damaged or cut short");
    }
};

ZipArchive::ZipArchive(Input& input) : state_(std::make_unique<State>()) {
    input.rewind_for_last_pass();
    for (std::string piece; input.read(piece); piece.clear()) state_->bytes.spool.write(piece);
    zip_source_t* const source = zip_source_function_create(Bytes::serve, &state_->bytes, nullptr);
    if (source == nullptr) throw std::bad_alloc();
    state_->archive.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
    if (!state_->archive) zip_source_free(source);
    state_->require(state_->archive != nullptr);
    const zip_int64_t count = zip_get_num_entries(state_->archive.get(), 0);
    if (count > kMostEntries) refuse("the archive holds more than the limit of ", kMostEntries, " files");
    for (zip_uint64_t place = 0; place < static_cast<zip_uint64_t>(count); ++place) {
        const char* const name = zip_get_name(state_->archive.get(), place, 0);
        state_->require(name != nullptr);
        std::ranges::replace(names_.emplace_back(name), '\\', '/');
        state_->places.emplace(folded(names_.back()), place);
    }
}

ZipArchive::~ZipArchive() = default;

bool ZipArchive::has(Text name) const { return state_->places.contains(folded(name)); }

std::uint64_t ZipArchive::packed_size() const { return state_->bytes.spool.size(); }

void ZipArchive::read(Text name, const std::function<void(Text)>& take) {
    zip_t* const archive = state_->archive.get();
    const auto place = state_->places.find(folded(name));
    zip_stat_t status{};
    state_->require(place != state_->places.end() && zip_stat_index(archive, place->second, 0, &status) == 0);
    if (status.encryption_method != ZIP_EM_NONE) refuse("the archive has a password; unpack it first");
    if (status.comp_method != ZIP_CM_STORE && status.comp_method != ZIP_CM_DEFLATE) {
        refuse("the archive is packed by another method than deflate; unpack it first");
    }
    // Nothing past the declared size is taken, so that can be judged before anything is unpacked.
    require_modest_growth(packed_size(), status.size);
    require_modest_growth(packed_size(), state_->unpacked += status.size);
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(archive, place->second, 0),
                                                                 zip_fclose);
    state_->require(file != nullptr);
    std::string piece(std::size_t{64} << 10U, '\0');
    std::uint64_t total = 0;
    while (const zip_int64_t size = zip_fread(file.get(), piece.data(), piece.size())) {
        total += static_cast<std::uint64_t>(size);
        state_->require(size > 0 && total <= status.size);
        take({piece.data(), static_cast<std::size_t>(size)});
    }
    state_->require(total == status.size);
}

}  // namespace orme::cli
