// The constants of the review's model, and the bounds of its verdicts. docs/review.md explains the model. A deviation
// is the standard deviation that the model gives one report's gap from the others' mean.
#pragma once

#include <algorithm>
#include <cstddef>

namespace orme::review {

// ---- The fit ----

// The most passes. Most tables settle in half as many.
constexpr std::size_t kPasses = 12;
// One report this many deviations off is faulty by itself. Its weight starts to fall at half that.
constexpr double kWild = 6;
// The priors, as the number of reports that each is worth. They keep a source with few reports near the typical one.
constexpr double kOffsetPrior = 2;
constexpr double kNoisePrior = 10;
constexpr double kSpreadPrior = 6;
// The standard deviation of the prior on a gain.
constexpr double kGainPrior = 0.25;
// An offset's prior variance is at least so many times that of the offsets so far, so that large ones are not shrunk.
constexpr double kVariety = 2;
// A quiet source weighs at most this much beside a typical one, as a liar could earn weight by copying the mean.
constexpr double kMostWeight = 2.5;
// The weight of a source that is left out. It gives a level to a round that has no other.
constexpr double kLeastWeight = 1e-6;
// Where the readings' step sets the spread, most sources are far quieter than it. The typical variance is at least
// this.
constexpr double kLeastTypicalVariance = 0.25;
// A few sources often agree by chance. Among n, a judgement of how they differ is widened by 1 + (kFew / n)^2 / 4.
constexpr double kFew = 6;
// A noisy source's reports are judged by its own noise, up to this, so that more noise earns no more room for faults.
constexpr double kMostExcusedNoise = 5.0 / 3;

// ---- The bounds of a suspect. A trait over its bound is a score. ----

// A lasting gap is bounded by this many robust deviations of all sources' gaps, and by at least so many spreads.
constexpr double kApart = 3.5;
constexpr double kLeastApart = 1.2;
// Noise, over the typical source's.
constexpr double kNoisy = 2.5;
// The log odds that a source ignores the level.
constexpr double kIgnoring = 3;
// No source can ignore a level unless its variance is this many times what noise alone would give it.
constexpr double kMoving = 3;
// The share of faulty reports, and their number. A spike of over kGross deviations counts twice, so one glitch makes no
// suspect, but two in a short table do.
constexpr double kOften = 0.05;
constexpr double kFewestFaulty = 2.5;
constexpr double kGross = 10;
constexpr double most_faulty(double reports) { return std::max(kOften * reports, kFewestFaulty); }
// What a source shares with a group whose gaps rise and fall together, in deviations. It counts only for a source
// whose trust the filter has also put under the second bound.
constexpr double kTogether = 1.2;
constexpr double kLowTrust = 0.5;

// ---- The chain that joins deviations into episodes. Evidence is in log odds. ----

// A report this many deviations off speaks neither for a fault nor against one; fewer will do if it repeats a wrong
// one.
constexpr double kEven = 3;
constexpr double kEvenIfStuck = 1;
// The limits of one report's evidence, so that no single report ends an episode.
constexpr double kLeastEvidence = -1.5;
constexpr double kMostEvidence = 6;
// The cost of a change between sound and faulty.
constexpr double kSwitch = 5;

// ---- The range of numbers, in a unit near the typical value's size. Within it, no sum of products overflows. ----

constexpr double kLargestValue = 1e30;
constexpr double kLeastSpread = 1e-30;
// A gap under this share of the level is rounding error.
constexpr double kRounding = 1e-12;

}  // namespace orme::review
