namespace Orme;

/// <summary>
/// Takes timed readings one by one, gathers those of each key into rounds, and gives back each round's estimate and
/// alerts about sources that go wrong.
/// </summary>
/// <remarks>
/// <para>
/// Calls from several threads take turns. A feed starts no timer and reads no clock. Its state lives in native memory
/// until <see cref="Dispose"/>; after that, every other call throws <see cref="ObjectDisposedException"/>.
/// </para>
/// <para>
/// Event handlers run on the thread whose call brought the event, before that call returns and while other threads
/// wait. So events arrive one at a time and in order. A handler may read the feed, but may not add to it, advance it,
/// save it or clone it. If a handler throws, all events are still delivered, and the call, which has taken effect, then
/// throws an <see cref="AggregateException"/>.
/// </para>
/// </remarks>
/// <example>
/// <code>
/// using var feed = new Feed(new FeedOptions { Every = TimeSpan.FromMinutes(1) });
/// feed.RoundClosed += (_, round) => Console.WriteLine($"{round.Key} {round.Time} {round.Estimate[0]}");
/// feed.Alerted += (_, alert) => Console.WriteLine($"{alert.Change}: {alert.Source} {alert.Sentence}");
/// feed.Add("hall", "sensor-3", DateTimeOffset.UtcNow, 21.4);
/// </code>
/// </example>
public sealed partial class Feed : IDisposable
{
    // Also the lock under which calls take turns.
    private readonly FeedHandle handle;
    private readonly int dim;
    private int threads;

    /// <summary>Makes an empty feed.</summary>
    /// <param name="options">They need <see cref="FeedOptions.Every"/>. They are read now, and may be reused.</param>
    /// <param name="dim">The values in a reading.</param>
    /// <exception cref="ArgumentException">An option is out of range, missing or of no use to the method.</exception>
    public Feed(FeedOptions options, int dim = 1) : this(Create(options, dim), options.Threads)
    {
    }

    private Feed(FeedHandle handle, int threads)
    {
        this.handle = handle;
        dim = checked((int)Native.orme_feed_dim(handle));
        handle.Weigh();
        Threads = threads;
    }

    /// <summary>The values in a reading.</summary>
    public int Dim => Use(_ => dim);

    /// <summary>The keys known.</summary>
    public int KeyCount => (int)Use(Native.orme_feed_key_count);

    /// <inheritdoc cref="Estimator.Threads"/>
    public int Threads
    {
        get => Use(_ => threads);
        set => Use(open =>
        {
            Require.AtLeast(value, 0, nameof(Threads));
            Native.orme_feed_set_threads(open, (nuint)value);
            return threads = value;
        });
    }

    /// <summary>
    /// A text of yours, such as your place in a message queue; "" at first, and at most 16 MiB as UTF-8. It is saved
    /// and cloned with the state, so the two cannot fall out of step. orme does not read it.
    /// </summary>
    public string Note
    {
        get => Use(Native.orme_feed_note);
        set => Use(open => Native.orme_feed_set_note(open, value));
    }

    private FeedHandle Open => handle.IsClosed ? throw new ObjectDisposedException(GetType().FullName) : handle;

    /// <summary>Loads saved state. Going on from it equals never stopping. Attach the event handlers again.</summary>
    /// <param name="state">From <see cref="ToByteArray"/>, or the bytes of a saved file.</param>
    /// <exception cref="InvalidDataException">The state is damaged, no feed's, or from a newer release.</exception>
    public static unsafe Feed Load(ReadOnlySpan<byte> state) =>
        new(SavedState.Load<FeedHandle>(state, Native.orme_feed_load), 0);

    /// <summary>Loads a saved file. Going on from it equals never stopping. Attach the event handlers again.</summary>
    /// <param name="path">A feed that orme saved, in any language.</param>
    /// <exception cref="FileNotFoundException">There is no such file.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    /// <exception cref="InvalidDataException">The state is damaged, no feed's, or from a newer release.</exception>
    public static Feed Load(string path) => new(SavedState.Load<FeedHandle>(path, Native.orme_feed_load_file), 0);

    /// <summary>
    /// Saves every key, the open rounds, and the rounds and alerts that nobody has been given yet. The file is replaced
    /// atomically: after a failure or a kill, the old one is whole.
    /// </summary>
    /// <param name="path">The file, in a folder that exists.</param>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path) => Use(_ => Native.orme_feed_save_file(Idle, path));

    /// <summary>The saved state, which orme loads in any language.</summary>
    public unsafe byte[] ToByteArray() => Use(_ => SavedState.ToByteArray(Idle, Native.orme_feed_save));

    /// <summary>An independent copy, without the event handlers. The caller should dispose it.</summary>
    public Feed Clone() => Use(_ =>
    {
        Native.orme_feed_clone(Idle, out FeedHandle copy);
        return new Feed(copy, threads);
    });

    /// <summary>How each source stands now.</summary>
    /// <param name="key">One key, or null for all.</param>
    /// <exception cref="ArgumentException">The feed has no such key.</exception>
    public IReadOnlyList<SourceStatus> GetSources(string? key = null) => Use(open =>
    {
        Native.orme_feed_sources(open, key, out nint made);
        using var table = new Table(made);
        return SourceStatus.AllIn(table);
    });

    /// <summary>
    /// The options in force, given or default, with the names and the spelling of the C API. Times are in nanoseconds.
    /// </summary>
    public IReadOnlyDictionary<string, string> GetOptions() =>
        Use(open => OptionsHandle.InForce(open, Native.orme_feed_get_option));

    /// <summary>Drops a key or one of its sources, with its open readings and its past.</summary>
    /// <param name="key">The key.</param>
    /// <param name="source">One source, or null for the whole key.</param>
    /// <exception cref="ArgumentException">The feed has no such key or source.</exception>
    public void Forget(string key, string? source = null) => Change(open => Native.orme_feed_forget(open, key, source));

    /// <summary>
    /// Frees the native memory, after any call in progress. It neither closes nor saves the open rounds. Disposing
    /// again does nothing.
    /// </summary>
    public void Dispose()
    {
        lock (handle)
        {
            handle.Dispose();
        }
    }

    private static FeedHandle Create(FeedOptions options, int dim)
    {
        Require.NotNull(options, nameof(options));
        Require.AtLeast(dim, 1, nameof(dim));
        using OptionsHandle parsed = OptionsHandle.Of(options.Entries);
        Native.orme_feed_create((nuint)dim, parsed, out FeedHandle feed);
        return feed;
    }

    private T Use<T>(Func<FeedHandle, T> call)
    {
        lock (handle)
        {
            return call(Open);
        }
    }
}
