// Loads any bytes, under a repaired checksum, and goes on from whatever is accepted.
#include "fuzz/invariants.hpp"
#include "support/seal.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace support;
    const Bytes bytes = sealed({data, data + size});
    orme_estimator* probe = nullptr;
    const orme_status status = orme_load(bytes.empty() ? data : bytes.data(), size, &probe);
    orme_destroy(probe);
    insist(status == ORME_OK || status == ORME_ERROR_FORMAT, "state is either sound or a format error");
    if (status != ORME_OK) return 0;

    const Client client = Client::load(bytes);
    insist_sound(client);
    const bool named = orme_has_named_sources(client.get()) != 0;
    const std::size_t rows = named ? 12 : orme_source_count(client.get());
    Random random(size);
    for (const char* method : {"adaptive", "binary"}) {
        const Table table = MethodCase{method, {}}.round(random, rows, 2);
        insist_on_push(client, table, named ? names_from(1, rows) : Names{}, {});
        if (named) orme_forget_source(client.get(), "s2");
    }
    insist_sound(client);
    return 0;
}
