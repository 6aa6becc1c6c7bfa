#include "review/labels.hpp"

#include "base/error.hpp"
#include "base/words.hpp"

namespace orme::review {

void Labels::set(const char* const* labels, std::size_t count) {
    if (count != count_) fail(ORME_ERROR_SHAPE, "there are ", count, " labels, but ", count_, " ", what_);
    if (labels == nullptr) fail(ORME_ERROR_ARGUMENT, "labels is NULL");
    std::vector<std::string> copies;
    copies.reserve(count);
    for (std::size_t i = 0; i < count; ++i) {
        if (labels[i] == nullptr) fail(ORME_ERROR_ARGUMENT, "label ", i, " of the ", what_, " is NULL");
        if (!is_utf8(labels[i])) fail(ORME_ERROR_ARGUMENT, "label ", i, " of the ", what_, " is not valid UTF-8");
        copies.emplace_back(cut_to(labels[i], ORME_MAX_NAME_BYTES));
    }
    labels_.swap(copies);
}

std::string Labels::operator[](std::size_t index) const {
    return given() ? printable(labels_[index]) : std::to_string(index + 1);
}

}  // namespace orme::review
