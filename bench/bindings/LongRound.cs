// As long_round.c, through a span.
using System.Diagnostics;
using Orme;

const int Sources = 64, Liars = 6, Dim = 1 << 20, Rounds = 20;

float[] reports = new float[Sources * Dim];
long state = 1;
for (int i = 0; i < reports.Length; i++)
{
    state = state * 48271 % 2147483647;
    reports[i] = state / 2147483647f + (i < Liars * Dim ? 1 : 0);
}
double[] estimate = new double[Dim];
Time("C#:Push", estimator => estimator.Push(reports.AsSpan(), Dim));
Time("C#:PushInto", estimator => estimator.PushInto(reports.AsSpan(), estimate));

static void Time(string label, Action<Estimator> push)
{
    using var estimator = new Estimator(Sources);
    double best = double.PositiveInfinity;
    for (int round = 0; round < Rounds; round++)
    {
        long start = Stopwatch.GetTimestamp();
        push(estimator);
        best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalMilliseconds);
    }
    Console.WriteLine(FormattableString.Invariant($"{label} {best}"));
}
