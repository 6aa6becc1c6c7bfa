// The geometry of method `block`: unit directions, and the point that best fits a mean along each.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace orme::product {

// The directions needed double with every second coordinate, and the fit works in arrays of a fixed size.
constexpr std::size_t kMostBlockDim = 12;

// The paper's 2^O(d) log T, in whole orthonormal bases.
std::size_t default_directions(std::size_t dim, std::uint64_t horizon) noexcept;

// Fills `out` with rows of `dim` numbers. Each `dim` rows in turn are a random orthonormal basis, which spreads them
// more evenly than independent draws would.
void draw_directions(std::uint64_t seed, std::size_t dim, std::span<double> out) noexcept;

// Finds the point x that minimises the largest |v . x - mean(v)| over the rows v of `directions`, which are of about
// unit length, and of which the first point.size() are linearly independent. It does not allocate.
void minimax_fit(std::span<const double> directions, std::span<const double> means, std::span<double> point) noexcept;

}  // namespace orme::product
