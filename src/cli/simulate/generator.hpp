// Simulated panels: a moving truth, noise around it, and liars. This pair of files needs only the standard
// library, and a seed gives the same panel with each of them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <random>
#include <vector>

namespace orme::simulation {

enum class Noise { gaussian, student, skewed, offsets, uneven, glitches, binary };
enum class Attack { none, shift, flip, collude, sleeper, relay, fold, graded, lower_bound };

template <class Kind>
struct Choice {
    Kind kind;
    const char* name;
    const char* meaning;
};

inline constexpr std::array<Choice<Noise>, 7> kNoises = {{
    {Noise::gaussian, "gaussian", "standard normal"},
    {Noise::student, "student", "heavy tails: Student's t with 3 degrees of freedom"},
    {Noise::skewed, "skewed", "exponential, less its mean"},
    {Noise::offsets, "offsets", "each source keeps a calibration error of its own"},
    {Noise::uneven, "uneven", "some sources are noisier than others"},
    {Noise::glitches, "glitches", "normal, but one report in 100 is 50 times as noisy"},
    {Noise::binary, "binary", "0 or 1, and the truth is the chance of 1"},
}};

inline constexpr std::array<Choice<Attack>, 9> kAttacks = {{
    {Attack::none, "none", "nobody lies"},
    {Attack::shift, "shift", "the liars always read high"},
    {Attack::flip, "flip", "they lean together, to a new side each round"},
    {Attack::collude, "collude", "as flip, but all send one value"},
    {Attack::sleeper, "sleeper", "sound for half of the rounds, then as flip"},
    {Attack::relay, "relay", "as flip, but up to eight cells take turns"},
    {Attack::fold, "fold", "errors of the usual size, all to one side"},
    {Attack::graded, "graded", "as flip, from timid liars to bold ones"},
    {Attack::lower_bound, "lower-bound", "the instance on which filters lose epsilon log T"},
}};

struct Scenario {
    std::size_t rounds = 100;
    std::size_t sources = 100;
    std::size_t dim = 1;
    double epsilon = 0.1;  // the share of liars, rounded down to whole sources
    Noise noise = Noise::gaussian;
    Attack attack = Attack::flip;
    double size = 1;    // of the lie, in standard deviations of the noise
    double absent = 0;  // the chance that a source skips a round
    std::uint64_t seed = 0;
};

class Generator {
public:
    explicit Generator(const Scenario& scenario);

    // Moves to the next round. False once all have been made.
    bool next();
    // Row-major, a row for each source. An absent source's row is NaN.
    const std::vector<double>& reports() const { return reports_; }
    const std::vector<double>& truth() const { return truth_; }
    // Their rows, which are drawn at random. For one seed the sound reports are the same under every attack.
    const std::vector<std::size_t>& liars() const { return liars_; }

private:
    double uniform();
    double normal();
    void move_truth();
    double sound_noise(std::size_t source, std::size_t column);
    double lean(std::size_t rank, double side) const;
    double false_report(std::size_t rank, std::size_t column, double side, double sound, double draw) const;

    Scenario scenario_;
    std::mt19937_64 engine_;
    std::size_t round_ = 0;  // counted from 1
    std::vector<std::size_t> liars_;
    std::vector<double> traits_;  // a standard normal for each source and column, kept throughout
    std::vector<double> levels_;
    std::vector<double> truth_;
    std::vector<double> reports_;
};

}  // namespace orme::simulation
