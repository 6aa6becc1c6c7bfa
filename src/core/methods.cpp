#include <array>

#include "core/error.hpp"
#include "core/method.hpp"
#include "product/product.hpp"
#include "spectral/spectral.hpp"

namespace orme {
namespace {

constexpr std::array kMethods = {
    MethodSpec{"adaptive", "", "window scale", make_adaptive},
    MethodSpec{"filter", "scale", "tail moments", make_filter},
    MethodSpec{"binary", "", "gamma min_group label_noise seed", product::make_binary},
    MethodSpec{"gaussian", "scale", "min_group label_noise seed", product::make_gaussian},
    MethodSpec{"nonparametric", "scale", "tail moments horizon min_group label_noise seed",
               product::make_nonparametric},
    MethodSpec{"block", "scale", "tail moments horizon min_group label_noise directions seed", product::make_block},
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
