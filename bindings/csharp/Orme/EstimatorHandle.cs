using Microsoft.Win32.SafeHandles;

namespace Orme;

/// <summary>Owns a native estimator, and tells the collector its size.</summary>
internal sealed class EstimatorHandle() : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
{
    private long bytes;
    private ulong widestWeighed;

    /// <summary>Weighing walks the state, so it is done ever more seldom.</summary>
    public void Pushed()
    {
        nuint rounds = Native.orme_round_count(this);
        bool isPowerOfTwo = (rounds & (rounds - 1)) == 0;
        if (isPowerOfTwo || Native.orme_dim(this) > 2 * widestWeighed)
        {
            Weigh();
        }
    }

    public void Weigh()
    {
        long growth = (long)Native.approximate_bytes(this) - bytes;
        widestWeighed = Math.Max(widestWeighed, Native.orme_dim(this));
        if (growth > 0)
        {
            bytes += growth;
            GC.AddMemoryPressure(growth);
        }
    }

    protected override bool ReleaseHandle()
    {
        Native.orme_destroy(handle);
        if (bytes > 0)
        {
            GC.RemoveMemoryPressure(bytes);
        }
        return true;
    }
}
