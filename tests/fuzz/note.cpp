// Any note in a saved state is either refused, or read so that writing it and reading it again changes nothing.
#include "state/note.hpp"

#include <cstdlib>

#include "common/failure.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace orme::cli;
    std::string text;
    try {
        text = note_text(read_note({reinterpret_cast<const char*>(data), size}));
    } catch (const Failure&) {
        return 0;
    }
    if (note_text(read_note(text)) != text) std::abort();
    return 0;
}
