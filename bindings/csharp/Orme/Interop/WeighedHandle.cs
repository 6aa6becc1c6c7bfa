using Microsoft.Win32.SafeHandles;

namespace Orme;

/// <summary>Owns native state, and tells the collector its size, which the collector cannot see.</summary>
internal abstract class WeighedHandle() : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
{
    // These give the memory within a small factor. Scratch space makes it several times the saved state.
    private const long LeastBytes = 32 << 10;
    private const long TimesSaved = 4;

    private long bytes;

    protected void TellCollector(nuint savedBytes)
    {
        long growth = LeastBytes + (TimesSaved * (long)savedBytes) - bytes;
        if (growth > 0)
        {
            bytes += growth;
            GC.AddMemoryPressure(growth);
        }
    }

    protected abstract void Destroy();

    protected sealed override bool ReleaseHandle()
    {
        Destroy();
        if (bytes > 0)
        {
            GC.RemoveMemoryPressure(bytes);
        }
        return true;
    }
}
