namespace Orme;

/// <summary>Gives the sound sources' mean for each round, though up to a share epsilon of the sources lie.</summary>
/// <remarks>
/// A call that throws leaves the estimator as it was. Calls from several threads take turns. The state lives in native
/// memory until <see cref="Dispose"/>; after that, every other call throws <see cref="ObjectDisposedException"/>.
/// Results for each source come in the order of the rows, or, for named sources, of <see cref="GetSourceNames"/>.
/// </remarks>
/// <example>
/// <code>
/// using var estimator = new Estimator(5, new EstimatorOptions { Epsilon = 0.2 });
/// double[] mean = estimator.Push([20.0, 21, 23, 22, 400], dim: 1);
/// </code>
/// </example>
public sealed partial class Estimator : IDisposable
{
    // Also the lock under which calls take turns.
    private readonly EstimatorHandle handle;
    private int threads;

    /// <summary>Makes an estimator that knows its sources by position.</summary>
    /// <param name="sources">The rows in every round, at least 1.</param>
    /// <param name="options">Null for the defaults. They are read now, and may be reused.</param>
    /// <exception cref="ArgumentException">An option is out of range, missing or of no use to the method.</exception>
    public Estimator(int sources, EstimatorOptions? options = null) : this(options ?? new(), CheckedSources(sources))
    {
    }

    /// <summary>Makes an estimator that knows its sources by name. Each round may bring any of them.</summary>
    /// <inheritdoc cref="Estimator(int, EstimatorOptions)"/>
    public Estimator(EstimatorOptions? options = null) : this(options ?? new(), 0)
    {
    }

    private Estimator(EstimatorOptions options, int sources) : this(options.Create(sources), options.Threads)
    {
    }

    private Estimator(EstimatorHandle handle, int threads)
    {
        this.handle = handle;
        handle.Weigh();
        Threads = threads;
    }

    /// <summary>
    /// The most threads that a push may use, or 0 for OpenMP's default. Results are the same to the bit at any count.
    /// It is cloned, but not saved.
    /// </summary>
    public int Threads
    {
        get => Use(_ => threads);
        set => Use(open =>
        {
            Require.AtLeast(value, 0, nameof(Threads));
            Native.orme_set_threads(open, (nuint)value);
            return threads = value;
        });
    }

    /// <summary>
    /// A text of yours, such as the last round that was pushed; "" at first, and at most 16 MiB as UTF-8. It is saved
    /// and cloned with the state, so the two cannot fall out of step. orme does not read it.
    /// </summary>
    public string Note
    {
        get => Use(Native.orme_note);
        set => Use(open => Native.orme_set_note(open, value));
    }

    private EstimatorHandle Open => handle.IsClosed ? throw new ObjectDisposedException(GetType().FullName) : handle;

    /// <summary>Loads saved state. Going on from it equals never stopping.</summary>
    /// <param name="state">From <see cref="ToByteArray"/>, or the bytes of a saved file.</param>
    /// <exception cref="InvalidDataException">The state is damaged or from a newer release.</exception>
    public static unsafe Estimator Load(ReadOnlySpan<byte> state) =>
        new(SavedState.Load<EstimatorHandle>(state, Native.orme_load), 0);

    /// <summary>Loads a saved file. Going on from it equals never stopping.</summary>
    /// <param name="path">A file that orme saved, in any language.</param>
    /// <exception cref="FileNotFoundException">There is no such file.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    /// <exception cref="InvalidDataException">The state is damaged or from a newer release.</exception>
    public static Estimator Load(string path) => new(SavedState.Load<EstimatorHandle>(path, Native.orme_load_file), 0);

    /// <summary>
    /// Saves the state. The file is replaced atomically: after a failure or a kill, the old one is whole.
    /// </summary>
    /// <param name="path">The file, in a folder that exists.</param>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path) => Use(open => Native.orme_save_file(open, path));

    /// <summary>The saved state, which orme loads in any language.</summary>
    public unsafe byte[] ToByteArray() => Use(open => SavedState.ToByteArray(open, Native.orme_save));

    /// <summary>
    /// Drops a source and all its past. Later sources move down by one. If it returns, it is a newcomer.
    /// </summary>
    /// <param name="name">The source's name.</param>
    /// <exception cref="ArgumentException">No source has the name.</exception>
    /// <exception cref="InvalidOperationException">Sources are known by position.</exception>
    public void Forget(string name) => UseNames(open => Native.orme_forget_source(open, name));

    /// <summary>An independent copy, which the caller should dispose.</summary>
    public Estimator Clone() => Use(open =>
    {
        Native.orme_clone(open, out EstimatorHandle copy);
        return new Estimator(copy, threads);
    });

    /// <summary>Frees the native memory, after any call in progress. Disposing again does nothing.</summary>
    public void Dispose()
    {
        lock (handle)
        {
            handle.Dispose();
        }
    }

    private static int CheckedSources(int sources) => sources >= 1
        ? sources
        : throw new ArgumentOutOfRangeException(
            nameof(sources), $"sources is {sources}, but must be at least 1; leave it out to know sources by name");

    private T Use<T>(Func<EstimatorHandle, T> call)
    {
        lock (handle)
        {
            return call(Open);
        }
    }

    private T UseNames<T>(Func<EstimatorHandle, T> call) => HasNamedSources
        ? Use(call)
        : throw new InvalidOperationException("this estimator knows its sources by position, not by name");
}
