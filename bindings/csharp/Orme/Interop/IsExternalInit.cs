#if NET
// A library built against the assembly for .NET Standard names the type below, and may run against this one.
[assembly: System.Runtime.CompilerServices.TypeForwardedTo(typeof(System.Runtime.CompilerServices.IsExternalInit))]
#else
namespace System.Runtime.CompilerServices;

/// <summary>The compiler needs this for records, and .NET Standard 2.0 lacks it.</summary>
internal static class IsExternalInit;
#endif
