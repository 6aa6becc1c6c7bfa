// What the Java and C# interfaces share. Each sets its module and its typemaps, then includes this file.

// The strided form covers the first two, and no managed array can reach the limit.
%ignore orme_push_round;
%ignore orme_push_round_f32;
%ignore ORME_MAX_DIM;

%include "orme.i"

%inline %{
// The native memory that an estimator holds, within a small factor, for a collector that cannot see it. Scratch space
// makes it several times the saved state.
size_t approximate_bytes(const orme_estimator* estimator) {
    constexpr size_t least_bytes = 32 << 10;
    constexpr size_t times_saved = 4;
    size_t saved = 0;
    orme_save(estimator, nullptr, 0, &saved);
    return least_bytes + times_saved * saved;
}
%}
