#include <array>

#include "core/error.hpp"
#include "core/method.hpp"
#include "spectral/spectral.hpp"

namespace orme {
namespace {

constexpr std::array kMethods = {
    MethodSpec{"adaptive", "", "window scale", make_adaptive},
    MethodSpec{"filter", "scale", "tail moments", make_filter},
};

}  // namespace

std::span<const MethodSpec> method_table() noexcept { return kMethods; }

const MethodSpec& find_method(std::string_view name) {
    std::string names;
    for (const MethodSpec& method : kMethods) {
        if (name == method.name) return method;
    }
    for (const MethodSpec& method : kMethods) names += (names.empty() ? "" : ", ") + std::string(method.name);
    fail(ORME_ERROR_ARGUMENT, "method is ", quote(name), ", but must be one of ", names);
}

}  // namespace orme
