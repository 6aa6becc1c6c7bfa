// magic (8 bytes) | version (u32) | contents | XXH64 of all before it (u64)
#include "api/saved_frame.hpp"

#include <array>
#include <cstring>

#include "base/checksum.hpp"
#include "base/file.hpp"
#include "base/reader.hpp"
#include "base/writer.hpp"

namespace orme {
namespace {

// The high bit and the line ends show at once if the file went through a text-mode copy.
constexpr std::array<char, 8> kMagic = {'\x89', 'O', 'R', 'M', 'E', '\r', '\n', '\x1a'};
constexpr std::uint32_t kVersion = 3;
constexpr std::size_t kTrailer = sizeof(std::uint64_t);

template <class Sink>
class SinkWriter final : public Writer {
public:
    explicit SinkWriter(Sink sink) : sink_(sink) {}
    void bytes(const void* data, std::size_t size) override { sink_(data, size); }

private:
    Sink sink_;
};

// `Fetch` copies `size` bytes from an offset.
template <class Fetch>
class OffsetReader final : public Reader {
public:
    OffsetReader(std::uint64_t size, Fetch fetch) : Reader(size), size_(size), fetch_(fetch) {}

private:
    void fetch(void* out, std::size_t size) override { fetch_(size_ - remaining(), out, size); }

    std::uint64_t size_;
    Fetch fetch_;
};

void write_body(const Estimator& estimator, Writer& writer) {
    writer.bytes(kMagic.data(), kMagic.size());
    writer.number(kVersion);
    estimator.save(writer);
}

template <class Sink>
void write_state(const Estimator& estimator, Sink sink) {
    Checksum checksum;
    SinkWriter writer([&](const void* data, std::size_t size) {
        checksum.add(data, size);
        sink(data, size);
    });
    write_body(estimator, writer);
    writer.number(checksum.value());
}

template <class Fetch>
void verify_checksum(std::uint64_t size, Fetch fetch) {
    OffsetReader reader(size, fetch);
    Checksum checksum;
    std::array<std::byte, 4096> chunk{};
    while (reader.remaining() > kTrailer) {
        const auto length =
            static_cast<std::size_t>(std::min<std::uint64_t>(chunk.size(), reader.remaining() - kTrailer));
        reader.bytes(chunk.data(), length);
        checksum.add(chunk.data(), length);
    }
    if (reader.template number<std::uint64_t>() != checksum.value()) {
        fail(ORME_ERROR_FORMAT, "the saved state is damaged or cut short: its checksum does not match");
    }
}

template <class Fetch>
Estimator read_state(std::uint64_t size, Fetch fetch) {
    if (size < kMagic.size() + sizeof kVersion + kTrailer) {
        fail(ORME_ERROR_FORMAT, "the saved state has only ", size, " bytes, so it is cut short or not orme's");
    }
    OffsetReader reader(size - kTrailer, fetch);
    std::array<char, kMagic.size()> magic{};
    reader.bytes(magic.data(), magic.size());
    if (magic != kMagic) fail(ORME_ERROR_FORMAT, "this is not state saved by orme: it starts with other bytes");
    const auto version = reader.template number<std::uint32_t>();
    if (version < 1 || version > kVersion) {
        fail(ORME_ERROR_FORMAT, "the saved state has format version ", version,
             ", but this release reads versions 1 to ", kVersion, version > kVersion ? "; it needs a newer orme" : "");
    }
    reader.set_version(version);
    verify_checksum(size, fetch);
    try {
        Estimator estimator = Estimator::load(reader);
        Reader::require(reader.remaining() == 0, "it has bytes left over");
        return estimator;
    } catch (const Error& error) {
        if (error.status() == ORME_ERROR_FORMAT || error.status() == ORME_ERROR_FILE) throw;
        fail(ORME_ERROR_FORMAT, "the saved state is impossible: ", error.what());
    }
}

}  // namespace

std::size_t saved_size(const Estimator& estimator) {
    std::size_t total = kTrailer;
    SinkWriter counter([&](const void* /*data*/, std::size_t size) { total += size; });
    write_body(estimator, counter);
    return total;
}

void save_to_memory(const Estimator& estimator, std::byte* out) {
    write_state(estimator, [&](const void* data, std::size_t size) {
        std::memcpy(out, data, size);
        out += size;
    });
}

void save_to_file(const Estimator& estimator, const char* path) {
    ReplacementFile file(path);
    write_state(estimator, [&](const void* data, std::size_t size) { file.write(data, size); });
    file.commit();
}

Estimator load_from_memory(std::span<const std::byte> bytes) {
    return read_state(bytes.size(), [&](std::uint64_t offset, void* out, std::size_t size) {
        std::memcpy(out, bytes.data() + offset, size);
    });
}

Estimator load_from_file(const char* path) {
    InputFile file(path);
    return read_state(file.size(),
                      [&](std::uint64_t offset, void* out, std::size_t size) { file.read(offset, out, size); });
}

}  // namespace orme
