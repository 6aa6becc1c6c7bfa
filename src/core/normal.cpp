#include "core/normal.hpp"

#include <unsupported/Eigen/SpecialFunctions>

namespace orme {

double normal_quantile(double chance) noexcept { return Eigen::numext::ndtri(chance); }

}  // namespace orme
