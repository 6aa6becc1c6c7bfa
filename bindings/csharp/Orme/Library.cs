using System.Reflection;
using System.Runtime.InteropServices;

namespace Orme;

/// <summary>
/// The native library, which loads on first use. If it cannot, each use throws a <see cref="DllNotFoundException"/>
/// that says why. The environment variable <c>ORME_CSHARP_LIBRARY</c> names a file to load in place of the package's.
/// </summary>
public static class Library
{
    private const string Variable = "ORME_CSHARP_LIBRARY";

    private static readonly string Expected =
        $"{Native.ORME_VERSION_MAJOR}.{Native.ORME_VERSION_MINOR}.{Native.ORME_VERSION_PATCH}";

    private static readonly string HowToBuild = $"Build liborme_csharp from the source of orme {Expected} " +
        $"(CMake option -DORME_BUILD_CSHARP=ON, target orme_csharp), and set {Variable} to its path.";

    private static nint loaded;

    /// <summary>The native library's version, as MAJOR.MINOR.PATCH.</summary>
    public static string Version => Native.orme_version();

    /// <summary>The vector instructions in use: avx512, avx2, sse4, neon or scalar.</summary>
    public static string InstructionSet => Native.orme_instruction_set();

    // The runtime asks once for each function, and all must come from one library.
    internal static nint Resolve(string name, Assembly assembly, DllImportSearchPath? searchPath)
    {
        if (loaded == 0)
        {
            string? chosen = Environment.GetEnvironmentVariable(Variable);
            loaded = string.IsNullOrEmpty(chosen) ? LoadBundled(name, assembly, searchPath) : LoadChosen(chosen);
        }
        return loaded;
    }

    private static nint LoadBundled(string name, Assembly assembly, DllImportSearchPath? searchPath)
    {
        try
        {
            return NativeLibrary.Load(name, assembly, searchPath);
        }
        catch (Exception cause) when (cause is DllNotFoundException or BadImageFormatException)
        {
            throw new DllNotFoundException(
                $"The Orme package has no native library for {RuntimeInformation.RuntimeIdentifier}, or this machine " +
                $"lacks the libstdc++ and libgomp that it needs (the inner exception tells). {HowToBuild}", cause);
        }
    }

    private static unsafe nint LoadChosen(string path)
    {
        nint library;
        string? found;
        try
        {
            library = NativeLibrary.Load(Path.GetFullPath(path));
            var version = (delegate* unmanaged<nint>)NativeLibrary.GetExport(library, "CSharp_Orme_orme_version");
            found = Text.Decode(version());
        }
        catch (Exception cause)
            when (cause is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException)
        {
            throw new DllNotFoundException($"{Variable} is {path}, which is not usable. {HowToBuild}", cause);
        }
        return found == Expected
            ? library
            : throw new DllNotFoundException($"{Variable} is from orme {found}. {HowToBuild}");
    }
}
