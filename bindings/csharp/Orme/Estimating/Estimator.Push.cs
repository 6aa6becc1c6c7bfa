using System.Runtime.InteropServices;

namespace Orme;

// The ways to give a round.
public sealed partial class Estimator
{
    /// <summary>Takes a round that lies row after row in one span, which is read in place.</summary>
    /// <remarks>
    /// NaN and infinity mean "not reported", value by value. A row's length may change between rounds.
    /// </remarks>
    /// <param name="reports">
    /// A row for every source, or, if sources are known by name, for any of them in any order.
    /// </param>
    /// <param name="dim">The values in a row.</param>
    /// <param name="weights">
    /// For each row, a finite weight of at least 0, such as a sample count. It scales the source's share of the mean,
    /// up to a cap that keeps a liar from claiming a huge one. A weight of 0 means absent.
    /// </param>
    /// <param name="names">A name for each row, if sources are known by name.</param>
    /// <returns>The estimate of the sound sources' mean; NaN for a coordinate that nobody reported.</returns>
    /// <exception cref="BadRowException">A row has the wrong length, or a bad name or weight.</exception>
    /// <exception cref="ArgumentException">The round has the wrong shape.</exception>
    /// <exception cref="NoDataException">The round has no usable value.</exception>
    public double[] Push(
        ReadOnlySpan<double> reports, int dim, double[]? weights = null, IEnumerable<string>? names = null) =>
        PushFlat(ref MemoryMarshal.GetReference(reports), Round.RowsIn(reports.Length, dim), dim, weights, names);

    /// <inheritdoc cref="Push(ReadOnlySpan{double}, int, double[], IEnumerable{string})"/>
    public double[] Push(
        ReadOnlySpan<float> reports, int dim, double[]? weights = null, IEnumerable<string>? names = null) =>
        PushFlat(ref MemoryMarshal.GetReference(reports), Round.RowsIn(reports.Length, dim), dim, weights, names);

    /// <summary>Takes a round of integers, each converted exactly, that lies row after row in one span.</summary>
    /// <inheritdoc cref="Push(ReadOnlySpan{double}, int, double[], IEnumerable{string})"/>
    public double[] Push(
        ReadOnlySpan<int> reports, int dim, double[]? weights = null, IEnumerable<string>? names = null) =>
        Push(Widened(reports), dim, weights, names);

    /// <summary>Takes a round with a row for each source, which is read in place.</summary>
    /// <inheritdoc cref="Push(ReadOnlySpan{double}, int, double[], IEnumerable{string})"/>
    public double[] Push(double[,] reports, double[]? weights = null, IEnumerable<string>? names = null) =>
        PushRectangle(reports, weights, names);

    /// <inheritdoc cref="Push(double[,], double[], IEnumerable{string})"/>
    public double[] Push(float[,] reports, double[]? weights = null, IEnumerable<string>? names = null) =>
        PushRectangle(reports, weights, names);

    /// <inheritdoc cref="Push(double[,], double[], IEnumerable{string})"/>
    public double[] Push(double[][] reports, double[]? weights = null, IEnumerable<string>? names = null) =>
        PushRows(reports, weights, names);

    /// <inheritdoc cref="Push(double[,], double[], IEnumerable{string})"/>
    public double[] Push(float[][] reports, double[]? weights = null, IEnumerable<string>? names = null) =>
        PushRows(reports, weights, names);

    /// <summary>Takes a round of integers, each converted exactly, with a row for each source.</summary>
    /// <inheritdoc cref="Push(double[,], double[], IEnumerable{string})"/>
    public double[] Push(int[][] reports, double[]? weights = null, IEnumerable<string>? names = null)
    {
        Require.NotNull(reports, nameof(reports));
        return Push(Array.ConvertAll(reports, row => row == null ? null! : Widened(row)), weights, names);
    }

    /// <inheritdoc cref="Push(int[][], double[], IEnumerable{string})"/>
    public double[] Push(int[,] reports, double[]? weights = null, IEnumerable<string>? names = null)
    {
        Require.NotNull(reports, nameof(reports));
        double[] values = [.. reports.Cast<int>()];
        ref double first = ref MemoryMarshal.GetReference(values.AsSpan());
        return PushFlat(ref first, reports.GetLength(0), reports.GetLength(1), weights, names);
    }

    /// <summary>Takes a round from named sources, such as a dictionary. Its rows are read in place.</summary>
    /// <param name="reports">The row of each source that reports.</param>
    /// <param name="weights">A weight, such as a sample count, for each name in the round; others are ignored.</param>
    /// <inheritdoc cref="Push(ReadOnlySpan{double}, int, double[], IEnumerable{string})"/>
    public double[] Push(
        IEnumerable<KeyValuePair<string, double[]>> reports, IReadOnlyDictionary<string, double>? weights = null) =>
        PushNamed(reports, row => row, weights);

    /// <inheritdoc cref="Push(IEnumerable{KeyValuePair{string, double[]}}, IReadOnlyDictionary{string, double})"/>
    public double[] Push(
        IEnumerable<KeyValuePair<string, float[]>> reports, IReadOnlyDictionary<string, double>? weights = null) =>
        PushNamed(reports, row => row, weights);

    /// <summary>Takes a round in which each named source sends one number.</summary>
    /// <inheritdoc cref="Push(IEnumerable{KeyValuePair{string, double[]}}, IReadOnlyDictionary{string, double})"/>
    public double[] Push(
        IEnumerable<KeyValuePair<string, double>> reports, IReadOnlyDictionary<string, double>? weights = null) =>
        PushNamed<double, double>(reports, value => [value], weights);

    /// <summary>
    /// Takes a round that lies row after row in one span, but makes no new array, which matters when rows are very
    /// long. All else is as in <see cref="Push(ReadOnlySpan{double}, int, double[], IEnumerable{string})"/>.
    /// </summary>
    /// <param name="reports">The rows, which are read in place.</param>
    /// <param name="estimate">Receives the estimate. Its length is that of a row.</param>
    /// <param name="weights">A weight for each row, or null.</param>
    /// <param name="names">A name for each row, if sources are known by name.</param>
    public void PushInto(
        ReadOnlySpan<double> reports,
        Span<double> estimate,
        double[]? weights = null,
        IEnumerable<string>? names = null) =>
        PushSpan(reports, estimate, weights, names);

    /// <inheritdoc cref="PushInto(ReadOnlySpan{double}, Span{double}, double[], IEnumerable{string})"/>
    public void PushInto(
        ReadOnlySpan<float> reports,
        Span<double> estimate,
        double[]? weights = null,
        IEnumerable<string>? names = null) =>
        PushSpan(reports, estimate, weights, names);

    /// <summary>Starts a round that takes its reports one at a time, as a server gets them.</summary>
    /// <param name="dim">The values in a report.</param>
    /// <exception cref="InvalidOperationException">Sources are known by position.</exception>
    public OpenRound BeginRound(int dim)
    {
        Require.AtLeast(dim, 1, nameof(dim));
        return UseNames(_ => new OpenRound(this, dim));
    }

    // Each row is a double[] or a float[] of `dim` values.
    internal double[] PushMixed(Array[] rows, int dim, double[] weights, string[] names, Action taken)
    {
        double[] estimate = NewEstimate(dim);
        lock (handle)
        {
            new Round(rows.Length, names, weights).Push(Open, rows, dim);
            taken();
            Pushed(estimate);
        }
        return estimate;
    }

    private static double[] Widened(ReadOnlySpan<int> integers)
    {
        double[] values = new double[integers.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = integers[i];
        }
        return values;
    }

    private double[] PushNamed<TReport, T>(
        IEnumerable<KeyValuePair<string, TReport>> reports,
        Func<TReport, T[]> toRow,
        IReadOnlyDictionary<string, double>? weights) where T : unmanaged
    {
        Require.NotNull(reports, nameof(reports));
        KeyValuePair<string, TReport>[] entries = [.. reports];
        string[] names = Array.ConvertAll(entries, entry => entry.Key);
        return PushRows(Array.ConvertAll(entries, entry => toRow(entry.Value)), Round.WeightsOf(names, weights), names);
    }

    private double[] PushRectangle<T>(T[,] reports, double[]? weights, IEnumerable<string>? names) where T : unmanaged
    {
        Require.NotNull(reports, nameof(reports));
        T none = default;
        ref T first = ref reports.Length == 0
            ? ref none
            : ref reports[reports.GetLowerBound(0), reports.GetLowerBound(1)];
        return PushFlat(ref first, reports.GetLength(0), reports.GetLength(1), weights, names);
    }

    private double[] PushFlat<T>(ref T first, int rows, int dim, double[]? weights, IEnumerable<string>? names)
        where T : unmanaged
    {
        double[] estimate = NewEstimate(rows == 0 ? 0 : dim);
        PushFlat(ref first, new Round(rows, names, weights), estimate);
        return estimate;
    }

    private void PushSpan<T>(
        ReadOnlySpan<T> reports, Span<double> estimate, double[]? weights, IEnumerable<string>? names)
        where T : unmanaged
    {
        var round = new Round(Round.RowsIn(reports.Length, estimate.Length), names, weights);
        PushFlat(ref MemoryMarshal.GetReference(reports), round, estimate);
    }

    private void PushFlat<T>(ref T first, Round round, Span<double> estimate) where T : unmanaged
    {
        lock (handle)
        {
            round.Push(Open, ref first, estimate.Length);
            Pushed(estimate);
        }
    }

    private double[] PushRows<T>(T[][] reports, double[]? weights, IEnumerable<string>? names) where T : unmanaged
    {
        Require.NotNull(reports, nameof(reports));
        T[][] rows = [.. reports];
        var round = new Round(rows.Length, names, weights);
        double[] estimate = NewEstimate(round.DimOf(rows));
        lock (handle)
        {
            round.Push(Open, rows, estimate.Length);
            Pushed(estimate);
        }
        return estimate;
    }

    // Made before the push, so that a full heap fails the call before the round is taken.
    private static double[] NewEstimate(int dim) =>
#if NET
        GC.AllocateUninitializedArray<double>(dim);
#else
        new double[dim];
#endif

    private void Pushed(Span<double> estimate)
    {
        CopyEstimateTo(estimate);
        handle.Pushed();
        if (Alerted is { } handlers && Native.orme_event_count(handle) > 0)
        {
            var delivery = new Delivery(this);
            delivery.Send(handlers, GetAlerts());
            delivery.ThrowIfAnyFailed();
        }
    }
}
