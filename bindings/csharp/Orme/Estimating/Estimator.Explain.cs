namespace Orme;

// Why the last round's estimate is what it is. Only Method.Adaptive tells.
public sealed unsafe partial class Estimator
{
    /// <summary>The last round's values that counted for less, or not at all, as too far from the rest.</summary>
    /// <exception cref="NotSupportedException"><see cref="EstimatorOptions.Explain"/> is not set.</exception>
    public IReadOnlyList<CutValue> GetCutValues() => Use(open =>
    {
        using Table table = Table.Of(open, Native.orme_cut_values);
        (int[] source, int[] coordinate) = (table.Indexes("source"), table.Indexes("coordinate"));
        (double[] value, double[] share) = (table.Numbers("value"), table.Numbers("share"));
        return table.Select(i => new CutValue(source[i], NameOf(source[i]), coordinate[i], value[i], share[i]));
    });

    /// <summary>How far the safeguard moved each coordinate of the last estimate; 0 where it did not.</summary>
    /// <exception cref="NotSupportedException"><see cref="EstimatorOptions.Explain"/> is not set.</exception>
    public double[] GetSafeguardShift() => Read<double>(Native.orme_safeguard_shift, () => Dim);

    /// <summary>
    /// After <see cref="Warnings.TwoCamps"/>, who is in which camp on the first coordinate that has two. Otherwise the
    /// list is empty.
    /// </summary>
    public IReadOnlyList<CampMember> GetCamps() => Use(open =>
    {
        using Table table = Table.Of(open, Native.orme_camps);
        (int[] source, int[] coordinate) = (table.Indexes("source"), table.Indexes("coordinate"));
        (int[] camp, double[] level) = (table.Indexes("camp"), table.Numbers("level"));
        return table.Select(i => new CampMember(source[i], NameOf(source[i]), coordinate[i], camp[i] == 1, level[i]));
    });
}

/// <summary>A value that was too far from the rest to count in full.</summary>
/// <param name="Source">The source's place in the results.</param>
/// <param name="SourceName">Its name, or null if sources are known by position.</param>
/// <param name="Coordinate">The value's place in the report, from 0.</param>
/// <param name="Value">The value.</param>
/// <param name="Share">The share of its source's weight that it kept, from 0 to 1.</param>
public sealed record CutValue(int Source, string? SourceName, int Coordinate, double Value, double Share);

/// <summary>A source in one of two equal groups that are far apart.</summary>
/// <param name="Source">The source's place in the results.</param>
/// <param name="SourceName">Its name, or null if sources are known by position.</param>
/// <param name="Coordinate">The coordinate on which the groups differ, from 0.</param>
/// <param name="IsHigher">Whether its camp is the higher of the two.</param>
/// <param name="Level">Its camp's median.</param>
public sealed record CampMember(int Source, string? SourceName, int Coordinate, bool IsHigher, double Level);
