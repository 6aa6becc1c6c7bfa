// The numbers that shape the method. docs/diverse.md names the step that each belongs to.
#pragma once

#include <cstddef>

namespace orme::diverse {

// The clipping radius is at most this many median distances, so that more far reports than epsilon cannot stretch it.
constexpr double kLongestRadius = 4;
// A report starts to count for less at this many radii, and for nothing at twice that. A client whose class is not yet
// learnt can lie several radii out, and would stay there if it were ignored. A liar gains nothing by lying that far
// out.
constexpr double kFarRadii = 10;
// A report is dropped if it lies this many times as far from half of the reports as the median report does. Any
// further, and it could never have counted. This is what bounds the harm that any minority can do.
constexpr double kDropRatio = 2 * kFarRadii * kLongestRadius;
// Steps towards Huber's mean. More change the estimate by far less than its standard error.
constexpr int kClippingSteps = 3;

// What is remembered of two sources fades by this, at each round in which both report: a memory of some 20 rounds.
constexpr double kFade = 0.95;
// Sound sources' profiles often correlate a little. This power leaves only correlations near 1.
constexpr int kProfilePower = 6;
// Seen from their mean, all sources are a little opposed. This power of a negative cosine leaves the strong cases.
constexpr int kOppositionPower = 3;
// An opponent whose copies have left it less weight than this counts for less. Otherwise a band of copies could bring
// down a sound source by opposing it.
constexpr double kFullOpponent = 1.0 / 3;
// With this exponent, k copies together count as 1 / k of a source.
constexpr int kCopiesExponent = 2;
// A source that reverses its update and the sound ones that it undoes are each other's opponents, so their counts
// differ by less. It takes this exponent to part them.
constexpr int kOpponentsExponent = 4;

// Pairs are remembered among the latest reporters: this many rounds' worth of them, and at least kFewestRemembered. Two
// sources of a larger pool meet less than once in 256 rounds, which is too seldom to learn from.
constexpr std::size_t kRememberedRounds = 16;
constexpr std::size_t kFewestRemembered = 256;

}  // namespace orme::diverse
