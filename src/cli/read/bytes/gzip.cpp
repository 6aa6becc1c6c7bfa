#include "read/bytes/gzip.hpp"

#include <zlib.h>

#include <new>

#include "read/bytes/growth.hpp"

namespace orme::cli {
namespace {

class Inflater {
public:
    Inflater() {
        constexpr int with_gzip_frame = 16;
        if (inflateInit2(&stream, MAX_WBITS + with_gzip_frame) != Z_OK) throw std::bad_alloc();
    }
    Inflater(const Inflater&) = delete;
    Inflater& operator=(const Inflater&) = delete;
    ~Inflater() { inflateEnd(&stream); }

    z_stream stream{};
    std::string packed;
    std::uint64_t taken = 0;
    std::uint64_t given = 0;
    bool between_members = true;
    bool may_have_more = false;  // the last call filled its buffer
};

class GzipSource : public ByteSource {
public:
    explicit GzipSource(Input& packed) : packed_(packed) { packed_.rewind_for_last_pass(); }

    std::size_t read(char* out, std::size_t capacity) override {
        if (ended_) return 0;
        if (!inflater_) inflater_ = std::make_unique<Inflater>();
        for (;;) {
            if (inflater_->stream.avail_in == 0 && !inflater_->may_have_more && !refill()) return finish();
            if (const std::size_t size = inflate_into(out, capacity)) return size;
        }
    }

    void restart() override {
        packed_.rewind();
        inflater_.reset();
        ended_ = false;
    }

private:
    bool refill() {
        inflater_->packed.clear();
        const bool more = packed_.read(inflater_->packed);
        inflater_->stream.next_in = reinterpret_cast<Bytef*>(inflater_->packed.data());
        inflater_->stream.avail_in = static_cast<uInt>(inflater_->packed.size());
        return more;
    }

    std::size_t inflate_into(char* out, std::size_t capacity) {
        Inflater& state = *inflater_;
        z_stream& stream = state.stream;
        // Tapes and block devices pad with zeros.
        for (; state.between_members && stream.avail_in > 0 && *stream.next_in == 0; ++stream.next_in)
            --stream.avail_in;
        if (state.between_members && stream.avail_in == 0) return 0;
        const uInt before = stream.avail_in;
        stream.next_out = reinterpret_cast<Bytef*>(out);
        stream.avail_out = static_cast<uInt>(capacity);
        const int status = inflate(&stream, Z_NO_FLUSH);
        if (status == Z_MEM_ERROR) throw std::bad_alloc();
        if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) refuse("the gzip data are damaged");
        const std::size_t size = capacity - stream.avail_out;
        state.taken += before - stream.avail_in;
        state.given += size;
        require_modest_growth(state.taken, state.given);
        state.between_members = status == Z_STREAM_END;
        state.may_have_more = !state.between_members && size == capacity;
        if (state.between_members) inflateReset(&stream);
        return size;
    }

    std::size_t finish() {
        if (!inflater_->between_members) refuse("the gzip data are cut short");
        inflater_.reset();
        ended_ = true;
        return 0;
    }

    Input& packed_;
    std::unique_ptr<Inflater> inflater_;
    bool ended_ = false;
};

}  // namespace

Input gunzipped(Input& packed) { return {std::make_unique<GzipSource>(packed), packed.is_stream(), packed.path()}; }

}  // namespace orme::cli
