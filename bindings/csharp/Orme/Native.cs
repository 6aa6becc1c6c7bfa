using System.Runtime.InteropServices;

namespace Orme;

// SWIG writes the rest of this class from ../orme_csharp.i.
internal static partial class Native
{
    static Native() => NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, Library.Resolve);
}
