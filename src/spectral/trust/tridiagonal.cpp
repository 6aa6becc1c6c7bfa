#include "spectral/trust/tridiagonal.hpp"

#include <Eigen/Eigenvalues>

namespace orme {

void Tridiagonal::solve() noexcept {
    constexpr int most = kMostSize;
    using Solver = Eigen::SelfAdjointEigenSolver<Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, most, most>>;
    using Entries = Eigen::Map<const Eigen::VectorXd>;
    const auto size = static_cast<Eigen::Index>(size_);
    const double unit = largest_ > 1e-200 ? largest_ : 1;  // Eigen's test for convergence expects entries near 1
    Solver solver;
    solver.computeFromTridiagonal(Entries(diagonal_.data(), size) / unit, Entries(beside_.data(), size - 1) / unit);
    for (std::size_t k = 0; k < size_; ++k) {
        const Eigen::Index column = size - 1 - static_cast<Eigen::Index>(k);
        values_[k] = solver.info() == Eigen::Success ? solver.eigenvalues()[column] * unit : 0;
        const double sign = solver.eigenvectors()(0, column) < 0 ? -1 : 1;
        Eigen::Map<Eigen::VectorXd>(vectors_[k].data(), size) = sign * solver.eigenvectors().col(column);
    }
}

}  // namespace orme
