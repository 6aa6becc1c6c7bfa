namespace Orme;

/// <summary>
/// A round or a table was refused because of one row, such as for its length, its name or its weight. The others may be
/// given again without it.
/// </summary>
public sealed class BadRowException : ArgumentException
{
    internal BadRowException(int row, string message) : base(message) => Row = row;

    /// <summary>The row's place, from 0. A dictionary gives its rows in the order of its keys.</summary>
    public int Row { get; }
}
