namespace Orme;

/// <summary>Saving and loading, for an estimator or a feed. T is its handle.</summary>
internal static unsafe class SavedState
{
    // Array.MaxLength, which .NET Standard 2.0 lacks.
    private const uint LongestArray = 0x7FFFFFC7;

    public delegate int Saver<T>(T owner, void* buffer, nuint capacity, out nuint size);

    public delegate int BytesLoader<T>(void* buffer, nuint size, out T loaded);

    public delegate int FileLoader<T>(string path, out T loaded);

    public static byte[] ToByteArray<T>(T owner, Saver<T> save)
    {
        save(owner, null, 0, out nuint size);
        byte[] state = size <= LongestArray
            ? new byte[size]
            : throw new InvalidOperationException($"the state has {size} bytes, too many for an array; use Save");
        fixed (byte* bytes = state)
        {
            save(owner, bytes, size, out _);
        }
        return state;
    }

    public static T Load<T>(ReadOnlySpan<byte> state, BytesLoader<T> load)
    {
        Loader.Load();
        // An empty span still gets a pointer, so that it counts as cut short.
        byte unused = 0;
        fixed (byte* bytes = state)
        {
            load(bytes == null ? &unused : bytes, (nuint)state.Length, out T loaded);
            return loaded;
        }
    }

    public static T Load<T>(string path, FileLoader<T> load)
    {
        Loader.Load();
        try
        {
            load(path, out T loaded);
            return loaded;
        }
        catch (IOException failure) when (IsAbsent(path))
        {
            throw new FileNotFoundException(failure.Message, path);
        }
    }

    // File.Exists also says no to a file that may not be read, and a service would then start afresh over its state.
    private static bool IsAbsent(string path)
    {
        try
        {
            File.GetAttributes(path);
            return false;
        }
        catch (Exception failure)
        {
            return failure is FileNotFoundException or DirectoryNotFoundException;
        }
    }
}
