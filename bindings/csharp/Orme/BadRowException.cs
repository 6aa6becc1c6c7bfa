namespace Orme;

/// <summary>
/// A round was refused because of one row: its length, its name or its weight. The others may be pushed without it.
/// </summary>
public sealed class BadRowException : ArgumentException
{
    internal BadRowException(int row, string message) : base(message) => Row = row;

    /// <summary>The row's place in the round, from 0. A dictionary gives its rows in the order of its keys.</summary>
    public int Row { get; }
}
