namespace Orme;

/// <summary>
/// The options of a <see cref="Feed"/>: those of each key's estimator, and those that make rounds of readings. One left
/// null takes its default.
/// </summary>
public sealed record FeedOptions : EstimatorOptions
{
    /// <summary>The length of a round. It is required.</summary>
    public TimeSpan? Every { get; set; }

    /// <summary>How long a source's last value is carried into rounds in which it is silent; 0 by default.</summary>
    public TimeSpan? Hold { get; set; }

    /// <summary>How long past its end a round waits for readings; one round by default.</summary>
    public TimeSpan? Late { get; set; }

    /// <summary>A time at which a round starts; by default, the start of 1970 in UTC.</summary>
    public DateTimeOffset? Origin { get; set; }

    /// <summary>
    /// A source that sends nothing for this long raises an alert. Zero is never. By default it follows the source's own
    /// pace.
    /// </summary>
    public TimeSpan? Silence { get; set; }

    /// <summary>A source or a key that sends nothing for this long is forgotten; by default none is.</summary>
    public TimeSpan? Expire { get; set; }

    /// <summary>What to do when a source sends twice in a round; by default the readings are averaged.</summary>
    public Duplicates? Duplicates { get; set; }

    /// <summary>The most keys, 1,000,000 by default. A reading for one more is refused.</summary>
    public int? MaxKeys { get; set; }

    /// <summary>The most sources of one key, 100,000 by default. A reading from one more is refused.</summary>
    public int? MaxSources { get; set; }

    internal override (string Name, object? Value)[] Entries =>
    [
        .. base.Entries,
        ("every", Every),
        ("hold", Hold),
        ("late", Late),
        ("origin", Origin),
        ("silence", Silence),
        ("expire", Expire),
        ("duplicates", Duplicates),
        ("max_keys", MaxKeys),
        ("max_sources", MaxSources),
    ];
}
