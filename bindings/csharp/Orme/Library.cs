namespace Orme;

/// <summary>
/// The native library, which loads on first use. If it cannot, each use throws a <see cref="DllNotFoundException"/>
/// that says why. From .NET 8 on, the environment variable <c>ORME_CSHARP_LIBRARY</c> names a file to load in place of
/// the package's.
/// </summary>
public static class Library
{
    /// <summary>The native library's version, as MAJOR.MINOR.PATCH.</summary>
    public static string Version
    {
        get
        {
            Loader.Load();
            return Native.orme_version();
        }
    }

    /// <summary>The vector instructions in use: avx512, avx2, sse4, neon or scalar.</summary>
    public static string InstructionSet
    {
        get
        {
            Loader.Load();
            return Native.orme_instruction_set();
        }
    }
}
