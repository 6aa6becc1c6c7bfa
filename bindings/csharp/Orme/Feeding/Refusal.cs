namespace Orme;

/// <summary>Why a feed refused a reading.</summary>
public enum RefusalCause
{
    /// <summary>Its key, source, time, weight or number of values is bad.</summary>
    Invalid,

    /// <summary>Its round has closed. If that is common, raise <see cref="FeedOptions.Late"/>.</summary>
    Late,

    /// <summary>Its source's clock is far ahead of the others'.</summary>
    Ahead,

    /// <summary>It would pass a limit, such as <see cref="FeedOptions.MaxKeys"/>.</summary>
    Limit,
}

/// <summary>A reading that a feed did not take.</summary>
/// <param name="Row">Its place among those given to <see cref="Feed.AddRange"/>, from 0; otherwise 0.</param>
/// <param name="Cause">The kind of cause.</param>
/// <param name="Sentence">The cause in plain words.</param>
public readonly record struct Refusal(int Row, RefusalCause Cause, string Sentence);

/// <summary>A feed refused a reading, which changed no round.</summary>
public sealed class RefusedReadingException : ArgumentException
{
    internal RefusedReadingException(Refusal refusal) : base(refusal.Sentence) => Cause = refusal.Cause;

    /// <summary>The kind of cause.</summary>
    public RefusalCause Cause { get; }
}
