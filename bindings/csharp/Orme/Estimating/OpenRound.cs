using System.Text;

namespace Orme;

/// <summary>
/// A round that takes its reports one at a time, and says at once whether each is acceptable.
/// <see cref="Estimator.BeginRound"/> makes it.
/// </summary>
/// <remarks>
/// Any thread may add to it. It copies each report, so the caller may reuse its buffer. The estimator sees nothing
/// until <see cref="Close"/>, and so a round can simply be dropped. Acceptable means well formed: whether a report is
/// sound can only be judged beside the others.
/// </remarks>
public sealed class OpenRound
{
    private readonly Estimator estimator;

    // Sorted by name, so that the order of arrival changes no bit of the result. It is also the lock.
    private readonly SortedDictionary<string, (Array Values, double Weight)> reports = new(StringComparer.Ordinal);
    private readonly double minimum, maximum;
    private readonly bool needsEveryValue;
    private bool closed;

    internal OpenRound(Estimator estimator, int dim)
    {
        (this.estimator, Dim) = (estimator, dim);
        IReadOnlyDictionary<string, string> options = estimator.GetOptions();
        double Bound(string name, double none) => options.TryGetValue(name, out string? text)
            ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture)
            : none;
        (minimum, maximum) = (Bound("minimum", double.MinValue), Bound("maximum", double.MaxValue));
        needsEveryValue = options.TryGetValue("combine", out string? combine) && combine == "reports";
    }

    /// <summary>The values in a report.</summary>
    public int Dim { get; }

    /// <summary>The reports that wait for <see cref="Close"/>.</summary>
    public int Count
    {
        get
        {
            lock (reports)
            {
                return reports.Count;
            }
        }
    }

    /// <summary>Takes a report, unless it is refused. A refusal leaves the round as it was.</summary>
    /// <remarks>
    /// A report is refused for a bad name or weight, the wrong length or no usable value, if its source has already
    /// reported, or if the round has been closed.
    /// </remarks>
    /// <param name="source">The source's name.</param>
    /// <param name="report">It has <see cref="Dim"/> values. NaN and infinity mean "not reported".</param>
    /// <param name="reason">Why it was refused, in plain words; "" if it was taken.</param>
    /// <param name="weight">A finite weight above 0, such as a sample count.</param>
    /// <returns>Whether it was taken.</returns>
    public bool TryAdd(string source, ReadOnlySpan<double> report, out string reason, double weight = 1)
    {
        int usable = 0;
        foreach (double value in report)
        {
            usable += value >= minimum && value <= maximum ? 1 : 0;
        }
        return TryAdd(source, report, usable, weight, out reason);
    }

    /// <inheritdoc cref="TryAdd(string, ReadOnlySpan{double}, out string, double)"/>
    public bool TryAdd(string source, ReadOnlySpan<float> report, out string reason, double weight = 1)
    {
        int usable = 0;
        foreach (float value in report)
        {
            usable += value >= minimum && value <= maximum ? 1 : 0;
        }
        return TryAdd(source, report, usable, weight, out reason);
    }

    /// <summary>Takes a report, as <c>TryAdd</c> does, but throws if it is refused.</summary>
    /// <param name="source">The source's name.</param>
    /// <param name="report">It has <see cref="Dim"/> values. NaN and infinity mean "not reported".</param>
    /// <param name="weight">A finite weight above 0, such as a sample count.</param>
    /// <exception cref="ArgumentException">The report was refused.</exception>
    public void Add(string source, ReadOnlySpan<double> report, double weight = 1) =>
        ThrowUnless(TryAdd(source, report, out string reason, weight), reason);

    /// <inheritdoc cref="Add(string, ReadOnlySpan{double}, double)"/>
    public void Add(string source, ReadOnlySpan<float> report, double weight = 1) =>
        ThrowUnless(TryAdd(source, report, out string reason, weight), reason);

    /// <summary>Takes back a source's report.</summary>
    /// <param name="source">The source's name.</param>
    /// <returns>Whether the round had one.</returns>
    public bool Remove(string source)
    {
        lock (reports)
        {
            return reports.Remove(source);
        }
    }

    /// <summary>Pushes the reports as one round. If the estimator refuses it, the round stays open.</summary>
    /// <returns>The estimate of the sound sources' mean.</returns>
    /// <exception cref="NoDataException">The round has no report.</exception>
    /// <exception cref="InvalidOperationException">The round has been closed.</exception>
    public double[] Close()
    {
        lock (reports)
        {
            if (closed)
            {
                throw new InvalidOperationException("the round has been closed");
            }
            Array[] rows = [.. reports.Values.Select(report => report.Values)];
            double[] weights = [.. reports.Values.Select(report => report.Weight)];
            return estimator.PushMixed(rows, Dim, weights, [.. reports.Keys], taken: () =>
            {
                closed = true;
                reports.Clear();
            });
        }
    }

    private static void ThrowUnless(bool taken, string reason)
    {
        if (!taken)
        {
            throw new ArgumentException(reason);
        }
    }

    private static string? FaultOfName(string source) =>
        Text.FaultOf(source) ?? Encoding.UTF8.GetByteCount(source) switch
        {
            0 => "is empty",
            > Native.ORME_MAX_NAME_BYTES => $"is longer than the limit of {Native.ORME_MAX_NAME_BYTES} bytes",
            _ => null,
        };

    private string? FaultOfReport(int length, int usable, double weight) =>
        length != Dim ? $"sent {length} values, but this round has {Dim}"
        : !(weight > 0 && weight <= double.MaxValue) ? $"has weight {Text.Of(weight)}, but needs a finite one above 0"
        : usable == 0 ? "sent no usable value: each is NaN, infinite or outside minimum and maximum"
        : usable < Dim && needsEveryValue ? $"sent only {usable} usable values, but combine=reports needs all {Dim}"
        : null;

    private bool TryAdd<T>(string source, ReadOnlySpan<T> report, int usable, double weight, out string reason)
    {
        if (FaultOfName(source) is string faultOfName)
        {
            reason = $"the source's name {faultOfName}";
            return false;
        }
        string? fault = FaultOfReport(report.Length, usable, weight);
        if (fault == null)
        {
            T[] copy = report.ToArray();
            lock (reports)
            {
                fault = closed ? "came after the round was closed"
                    : reports.ContainsKey(source) ? "has already reported in this round"
                    : null;
                if (fault == null)
                {
                    reports.Add(source, (copy, weight));
                }
            }
        }
        reason = fault == null ? "" : $"source \"{source}\" {fault}";
        return fault == null;
    }
}
