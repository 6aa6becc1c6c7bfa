// Windows' own text is UTF-16. These convert, for the files that call Windows.
#pragma once

#ifdef _WIN32

#include <string>
#include <string_view>

namespace orme::os {

// Empty if the text is not UTF-8.
std::wstring widen(std::string_view text);
std::string narrow(std::wstring_view text);
// A path as the wide calls take it: in full, and marked so that it may be longer than 260 characters.
std::wstring wide_path(const std::string& path);

}  // namespace orme::os

#endif
