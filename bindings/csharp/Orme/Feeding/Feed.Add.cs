namespace Orme;

// The ways to give readings, and to say that time has passed.
public sealed partial class Feed
{
    private byte[] keyBytes = [], sourceBytes = [];

    /// <summary>Takes a reading.</summary>
    /// <param name="key">What was measured, such as a room. Sources are compared only within a key.</param>
    /// <param name="source">Who measured it.</param>
    /// <param name="time">When.</param>
    /// <param name="values">It has <see cref="Dim"/> values. NaN means "not reported".</param>
    /// <param name="weight">It scales the source's share of the mean, as a sample count would.</param>
    /// <exception cref="RefusedReadingException">The reading was refused.</exception>
    public void Add(string key, string source, DateTimeOffset time, ReadOnlySpan<double> values, double weight = 1)
    {
        if (!TryAdd(key, source, time, values, out Refusal refusal, weight))
        {
            throw new RefusedReadingException(refusal);
        }
    }

    /// <summary>Takes a reading of one value.</summary>
    /// <param name="key">What was measured, such as a room. Sources are compared only within a key.</param>
    /// <param name="source">Who measured it.</param>
    /// <param name="time">When.</param>
    /// <param name="value">The value.</param>
    /// <param name="weight">It scales the source's share of the mean, as a sample count would.</param>
    /// <exception cref="RefusedReadingException">The reading was refused.</exception>
    public void Add(string key, string source, DateTimeOffset time, double value, double weight = 1) =>
        Add(key, source, time, stackalloc[] { value }, weight);

    /// <summary>Takes a reading, unless it is refused. A refused reading changes no round.</summary>
    /// <param name="key">What was measured, such as a room. Sources are compared only within a key.</param>
    /// <param name="source">Who measured it.</param>
    /// <param name="time">When.</param>
    /// <param name="values">It has <see cref="Dim"/> values. NaN means "not reported".</param>
    /// <param name="refusal">Why it was refused, if it was.</param>
    /// <param name="weight">It scales the source's share of the mean, as a sample count would.</param>
    /// <returns>Whether it was taken.</returns>
    public bool TryAdd(
        string key,
        string source,
        DateTimeOffset time,
        ReadOnlySpan<double> values,
        out Refusal refusal,
        double weight = 1)
    {
        lock (handle)
        {
            Refusal? refused = AddOne(Idle, key, source, time, values, weight);
            refusal = refused.GetValueOrDefault();
            Deliver();
            return refused == null;
        }
    }

    /// <summary>Takes a reading of one value, unless it is refused. A refused reading changes no round.</summary>
    /// <param name="key">What was measured, such as a room. Sources are compared only within a key.</param>
    /// <param name="source">Who measured it.</param>
    /// <param name="time">When.</param>
    /// <param name="value">The value.</param>
    /// <param name="refusal">Why it was refused, if it was.</param>
    /// <param name="weight">It scales the source's share of the mean, as a sample count would.</param>
    /// <returns>Whether it was taken.</returns>
    public bool TryAdd(
        string key, string source, DateTimeOffset time, double value, out Refusal refusal, double weight = 1) =>
        TryAdd(key, source, time, stackalloc[] { value }, out refusal, weight);

    /// <summary>Takes each reading in turn, and then raises the events. A bad reading is refused alone.</summary>
    /// <param name="readings">They are all fetched before the first is added.</param>
    /// <returns>The readings that were refused.</returns>
    public IReadOnlyList<Refusal> AddRange(IEnumerable<Reading> readings)
    {
        Require.NotNull(readings, nameof(readings));
        Reading?[] all = [.. readings];
        List<Refusal> refusals = [];
        Change(open =>
        {
            for (int row = 0; row < all.Length; row++)
            {
                Refusal? refusal = all[row] is Reading one
                    ? AddOne(open, one.Key, one.Source, one.Time, one.Values, one.Weight)
                    : Invalid("the reading is null");
                if (refusal != null)
                {
                    refusals.Add(refusal.Value with { Row = row });
                }
            }
        });
        return refusals;
    }

    /// <summary>
    /// Says what time it is now, for every key. Call it from a timer, so that rounds close and silence is noticed when
    /// no reading comes.
    /// </summary>
    /// <param name="now">The time, by the clock that stamps the readings.</param>
    public void Advance(DateTimeOffset now) =>
        Change(open => Native.orme_feed_advance(open, Nanoseconds.Of(now, nameof(now))));

    /// <summary>Closes every open round, as at the end of the input.</summary>
    public void Flush() => Change(open => Native.orme_feed_flush(open));

    private static Refusal Invalid(string sentence) => new(0, RefusalCause.Invalid, sentence);

    private static Refusal RefusalIn(nint refused)
    {
        using var table = new Table(refused);
        return new(0, table.Members<RefusalCause>("cause")[0], table.Texts("sentence")[0]);
    }

    // A batch of one, as only a batch gives the cause of a refusal.
    private unsafe Refusal? AddOne(
        FeedHandle open, string key, string source, DateTimeOffset time, ReadOnlySpan<double> values, double weight)
    {
        if (Text.EncodeInto(key, ref keyBytes) is string faultOfKey)
        {
            return Invalid($"the key {faultOfKey}");
        }
        if (Text.EncodeInto(source, ref sourceBytes) is string faultOfSource)
        {
            return Invalid($"the source {faultOfSource}");
        }
        if (!Nanoseconds.TryOf(time, out long nanoseconds))
        {
            return Invalid(Nanoseconds.OutOfRange(time, $"the time of source \"{source}\""));
        }
        if (values.Length != dim)
        {
            return Invalid($"source \"{source}\" sent {values.Length} values, but this feed has {dim}");
        }
        fixed (byte* keyText = keyBytes, sourceText = sourceBytes)
        fixed (double* numbers = values)
        {
            nint keys = (nint)keyText, sources = (nint)sourceText;
            Native.orme_feed_add_batch(
                open, &keys, &sources, &nanoseconds, numbers, &weight, 1, (nuint)dim, out nint refused);
            return refused == 0 ? null : RefusalIn(refused);
        }
    }
}
