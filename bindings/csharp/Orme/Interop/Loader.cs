using System.Runtime.InteropServices;

namespace Orme;

/// <summary>Loads the native library, or says how to supply one. Every way into the library starts here.</summary>
internal static class Loader
{
    private static readonly string Expected =
        $"{Native.ORME_VERSION_MAJOR}.{Native.ORME_VERSION_MINOR}.{Native.ORME_VERSION_PATCH}";

    private static volatile bool loaded;

#if NET
    private const string Variable = "ORME_CSHARP_LIBRARY";
    private const string HowToSupply = $"set {Variable} to its path";

    private static readonly string Platform = RuntimeInformation.RuntimeIdentifier;
    private static readonly string? Chosen =
        Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } path ? Path.GetFullPath(path) : null;

    // An answer of 0 leaves the search to the runtime.
    static Loader() => NativeLibrary.SetDllImportResolver(
        typeof(Loader).Assembly, (_, _, _) => Chosen == null ? 0 : NativeLibrary.Load(Chosen));

    private static string? Origin => Chosen == null ? null : $"{Variable} is {Chosen}";
#else
    private const string HowToSupply = "put it beside the program";

    private static readonly string Platform =
        $"{RuntimeInformation.OSDescription.Trim()} in a process for {RuntimeInformation.ProcessArchitecture}";

    private static string? Origin => null;
#endif

    private static string HowToBuild => $"Build the library from the source of orme {Expected} " +
        $"(CMake option -DORME_BUILD_CSHARP=ON, target orme_csharp), and {HowToSupply}.";

    // Not in the static constructor, whose failure would arrive wrapped in another exception.
    public static void Load()
    {
        if (loaded)
        {
            return;
        }
        string found;
        try
        {
            found = Native.orme_version();
        }
        catch (Exception cause)
            when (cause is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException)
        {
            string fault = Origin == null
                ? $"The Orme package has no native library for {Platform}, or it cannot load (see the inner exception)"
                : $"{Origin}, which is not usable";
            throw new DllNotFoundException($"{fault}. {HowToBuild}", cause);
        }
        if (found != Expected)
        {
            throw new DllNotFoundException($"The native library is from orme {found}. {HowToBuild}");
        }
        loaded = true;
    }
}
