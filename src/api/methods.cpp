#include "api/methods.hpp"

#include <array>

#include "diverse/diverse.hpp"
#include "product/product.hpp"
#include "spectral/spectral.hpp"

namespace orme {
namespace {

constexpr std::array kMethods = {
    MethodSpec{"adaptive", "", "window scale safeguard calibrate combine explain", make_adaptive},
    MethodSpec{"diverse", "", "", diverse::make_diverse},
    MethodSpec{"filter", "scale", "tail moments", make_filter},
    MethodSpec{"binary", "", "gamma min_group label_noise seed", product::make_binary},
    MethodSpec{"gaussian", "scale", "min_group label_noise seed", product::make_gaussian},
    MethodSpec{"nonparametric", "scale", "tail moments horizon min_group label_noise seed",
               product::make_nonparametric},
    MethodSpec{"block", "scale", "tail moments horizon min_group label_noise directions seed", product::make_block},
};

}  // namespace

MethodTable method_table() noexcept { return kMethods; }

}  // namespace orme
