// Every constant of `adaptive` that shapes its results, in the order of the steps in adaptive.cpp. All were set by
// measurement, and bench/ablation measures what each one buys. Constants that only make the code fast stay beside it.
#pragma once

namespace orme {

// n is the number of values in a column, and a scale is an estimate of a sound value's standard deviation.
struct Tuning {
    // 1. The centre.
    // Distrusted sources that outvote the others are heard if their median is within this many median distances of the
    // others', and everyone lies closer about it. Otherwise a wrong distrust could never be undone.
    double heard_again = 1.5;
    // A large minority drags the median to the majority's edge and swells the distances from it. So a group of this
    // share, beyond an empty gap of this many shortest halves, sets neither centre nor scale.
    double minority_share = 0.25;
    double minority_gap = 1.05;
    // Among few values chance makes such gaps too, so there a gap must be (gap_count / n)^2 shortest halves, or else
    // plain: this many usual scales, or for a group of two this many. The estimate never crosses a plain gap.
    double gap_count = 16;
    double plain_gap = 3;
    double pair_gap = 5;

    // 2. The scale.
    double scale_cap = 1.25;  // in inner scales, so that more bad sources than epsilon cannot inflate it
    double loose_cap = 4;     // in its place without the safeguard, so that a sound cluster can
    // A scale from few values is often small by chance, so it is lifted toward a running geometric mean.
    double usual_rate = 0.15;  // how far that usual scale moves toward a round's, in logarithms
    double usual_fade = 0.9;   // what is left of it after a round with no spread
    double usual_floor = 0.8;  // the share of it to which a scale is lifted
    double lift_count = 20;    // but by at most max(2, (this / n)^2) times, so that a change of unit is followed

    // 3. The history.
    double history_clip = 10;  // in scales, so that one wild value does not condemn a source for a whole window
    double tied_kurtosis = 3;  // noise added for each unit of excess kurtosis over n: rare events coincide by chance

    // 4. Trust.
    double directions = 8;            // examined at each step, so that several groups are found at once
    double steps = 8;                 // at most, in a solve
    double edge_slack = 0.5;          // over the noise's edge, in units of epsilon log(1 / epsilon), for sound tails
    double least_variance = 1.8;      // in one source's own noise; below it, removing a source adds more than it saves
    double least_noise = 0.25;        // a floor under a value's variance, lest near-perfect agreement condemn the rest
    double few_values = 8;            // until a typical source has sent more, that floor is 1
    double chance_agreement = 2;      // a few sources may agree by chance: a floor under a direction's scale, over n
    double sparse_fill = 0.25;        // if sources send under this share of the columns, presence alone sets some apart
    double distrust_distance = 2.75;  // in a direction's scales, past which a source loses weight
    double kept_budget = 1.1;         // the weight that stays removed, in epsilon n
    double overrule_distance = 5;     // from the majority, past which a group loses all weight whatever epsilon is

    // 5. The gate, in scales. A value counts in full up to it, and not at all past twice as far. It is at most
    // history_clip.
    double gate = 1.45;            // times sqrt(n), so that one value at the gate moves the mean by about its own error
    double confirmed_gate = 2.01;  // a tied column's least gate, in confirmed steps: two count despite rounding

    // 6. The shift limit: the estimate's greatest distance from the centre, in scales.
    double shift_limit = 0.6;  // at one coordinate a round; sound means of few values mostly lie within it
    // Rounds with a bad majority may have spoilt the usual scale. So in a small round with a spread of its own, the
    // past lengthens the limit by at most max(2, (this / n)^2) times.
    double shift_lift_count = 9;
    // With this many sources and a window within noise, a shift is the skew of sound data, and the limit is
    // this many times as long.
    double crowd = 50;
    double skew_room = 3;

    // Ties. With fewer tied columns than this, trust is slow to tell a broken source from a rare event. So a witness
    // must be back at the tie, and under the safeguard no minority up to this size can confirm a step.
    double many_tied = 32;
    double small_minority = 8;
    double step_move = 5;        // eighths of an octave that a step moves in a round, so that one round decides little
    double most_confirmed = 13;  // likewise, over the usual step: sound sources send stray codes too
    double written_step = 10;    // the step in which values are written counts up to this many usual scales

    // calibrate.
    double noise_prior = 4;           // values' worth of belief that a source is as noisy as the typical one
    double most_noise_factor = 2.5;   // over the typical source's weight: a liar can be quiet on purpose
    double recent_noise_fade = 0.75;  // so that a quiet source that turns loud is caught in about four reports
    double least_offset_gate = 3;     // deviations of the trusted gaps, within which a mean gap is an offset
    double offset_spread = 1.5;       // offsets are scaled down until they vary by at most this many scales

    // combine=reports. With many coordinates, every report has a far value by chance.
    double report_gate = 2.5;          // so the gate is at least this many times the typical report's furthest value
    double open_report_gate = 4;       // once that is this many gates, scales say little,
    double report_distance_gate = 10;  // and reports are gated by plain distance too, at this many typical ones
    double report_shift_steps = 12;    // tries at moving weight toward the centre

    // Warnings, and the standard error.
    double false_alarms = 0.005;       // the share of clean normal rounds that may raise VALUES_CUT or TWO_CAMPS
    double least_camp_gap = 4;         // in the camps' own spreads
    double exceeded_shift = 0.4;       // in scales, that the sources beyond epsilon must be worth to EPSILON_EXCEEDED
    double unlike_values = 0.01;       // UNLIKE_SOURCES wants this share of a report cut wholly,
    double unlike_sources = 0.5;       // in this share of the trusted reports
    double deviation_of_three = 2.15;  // in usual scales, which read low with three values
};

#ifdef ORME_ABLATION
inline Tuning kTuning;  // only bench/ablation is built so
#else
inline constexpr Tuning kTuning;
#endif

}  // namespace orme
