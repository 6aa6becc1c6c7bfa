// magic (8 bytes) | version (u32) | contents | XXH64 of all before it (u64)
#include "api/saved_frame.hpp"

#include <array>
#include <cstring>

#include "api/estimator.hpp"
#include "api/feed.hpp"
#include "base/checksum.hpp"
#include "base/file.hpp"
#include "base/reader.hpp"
#include "base/writer.hpp"

namespace orme {
namespace {

// The high bit and the line ends show at once if the file went through a text-mode copy.
using Magic = std::array<char, 8>;
template <class Saved>
constexpr Magic kMagic = {'\x89', 'O', 'R', 'M', std::is_same_v<Saved, Feed> ? 'F' : 'E', '\r', '\n', '\x1a'};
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

template <class Saved>
void write_body(const Saved& saved, Writer& writer) {
    writer.bytes(kMagic<Saved>.data(), sizeof(Magic));
    writer.number(kVersion);
    saved.save(writer);
}

template <class Saved, class Sink>
void write_state(const Saved& saved, Sink sink) {
    Checksum checksum;
    SinkWriter writer([&](const void* data, std::size_t size) {
        checksum.add(data, size);
        sink(data, size);
    });
    write_body(saved, writer);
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

template <class Saved, class Fetch>
Saved read_state(std::uint64_t size, Fetch fetch) {
    if (size < sizeof(Magic) + sizeof kVersion + kTrailer) {
        fail(ORME_ERROR_FORMAT, "the saved state has only ", size, " bytes, so it is cut short or not orme's");
    }
    OffsetReader reader(size - kTrailer, fetch);
    Magic magic{};
    reader.bytes(magic.data(), magic.size());
    if (magic != kMagic<Saved>) {
        fail(ORME_ERROR_FORMAT, magic == kMagic<Feed> ? "this is the state of a feed, not of an estimator"
                                : magic == kMagic<Estimator>
                                    ? "this is the state of an estimator, not of a feed"
                                    : "this is not state saved by orme: it starts with other bytes");
    }
    const auto version = reader.template number<std::uint32_t>();
    if (version < 1 || version > kVersion) {
        fail(ORME_ERROR_FORMAT, "the saved state has format version ", version,
             ", but this release reads versions 1 to ", kVersion, version > kVersion ? "; it needs a newer orme" : "");
    }
    reader.set_version(version);
    verify_checksum(size, fetch);
    try {
        Saved saved = Saved::load(reader);
        Reader::require(reader.remaining() == 0, "it has bytes left over");
        return saved;
    } catch (const Error& error) {
        if (error.status() == ORME_ERROR_FORMAT || error.status() == ORME_ERROR_FILE) throw;
        fail(ORME_ERROR_FORMAT, "the saved state is impossible: ", error.what());
    }
}

}  // namespace

template <class Saved>
void save_to_memory(const Saved& saved, void* buffer, std::size_t capacity, std::size_t& size) {
    size = kTrailer;
    SinkWriter counter([&](const void* /*data*/, std::size_t length) { size += length; });
    write_body(saved, counter);
    if (buffer == nullptr) return;
    if (capacity < size) fail(ORME_ERROR_SHAPE, "the buffer holds ", capacity, " bytes, but the state needs ", size);
    write_state(saved, [out = static_cast<std::byte*>(buffer)](const void* data, std::size_t length) mutable {
        std::memcpy(out, data, length);
        out += length;
    });
}

template <class Saved>
void save_to_file(const Saved& saved, const char* path) {
    ReplacementFile file(path);
    write_state(saved, [&](const void* data, std::size_t size) { file.write(data, size); });
    file.commit();
}

template <class Saved>
Saved load_from_memory(const void* buffer, std::size_t size) {
    return read_state<Saved>(size, [&](std::uint64_t offset, void* out, std::size_t length) {
        std::memcpy(out, static_cast<const std::byte*>(buffer) + offset, length);
    });
}

template <class Saved>
Saved load_from_file(const char* path) {
    InputFile file(path);
    return read_state<Saved>(file.size(),
                             [&](std::uint64_t offset, void* out, std::size_t size) { file.read(offset, out, size); });
}

template void save_to_memory(const Estimator&, void*, std::size_t, std::size_t&);
template void save_to_file(const Estimator&, const char*);
template Estimator load_from_memory(const void*, std::size_t);
template Estimator load_from_file(const char*);

template void save_to_memory(const Feed&, void*, std::size_t, std::size_t&);
template void save_to_file(const Feed&, const char*);
template Feed load_from_memory(const void*, std::size_t);
template Feed load_from_file(const char*);

}  // namespace orme
