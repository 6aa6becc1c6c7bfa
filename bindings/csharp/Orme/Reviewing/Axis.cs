using System.Globalization;

namespace Orme;

/// <summary>An axis that spans some numbers.</summary>
internal sealed class Axis
{
    private readonly double low, high;

    public Axis(IEnumerable<double> numbers)
    {
        double[] finite = [.. numbers.Where(number => Math.Abs(number) <= double.MaxValue).DefaultIfEmpty()];
        (low, high) = (finite.Min(), finite.Max());
    }

    /// <summary>Up to six round numbers, with their places.</summary>
    public IEnumerable<(double Share, string Label)> Ticks
    {
        get
        {
            double least = (high / 5) - (low / 5);
            double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
            double step = power * (least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
            IEnumerable<double> ticks = step > 0
                ? Enumerable.Range(0, 6).Select(i => (Math.Ceiling(low / step) + i) * step).Where(tick => tick <= high)
                : [low];
            return ticks.Select(tick => (Share(tick), (tick + 0.0).ToString("G12", CultureInfo.InvariantCulture)));
        }
    }

    // In halves, as the span of two doubles may overflow.
    public double Share(double number) =>
        high > low ? ((number / 2) - (low / 2)) / ((high / 2) - (low / 2)) : number == low ? 0.5 : double.NaN;
}
