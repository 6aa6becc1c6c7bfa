// Unpacks gzip as it is read.
#pragma once

#include "read/bytes/input.hpp"

namespace orme::cli {

constexpr Text kGzipSignature = "\x1F\x8B";

// `packed` must outlive the result, which is a stream if it is one.
Input gunzipped(Input& packed);

}  // namespace orme::cli
