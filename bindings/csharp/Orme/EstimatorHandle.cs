using Microsoft.Win32.SafeHandles;

namespace Orme;

/// <summary>
/// Owns a native estimator, and tells the collector its size: else dropped estimators could fill the machine before
/// a collection is due.
/// </summary>
internal sealed class EstimatorHandle() : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
{
    private long bytes;
    private nuint widestWeighed;

    /// <summary>Weighing walks the state, so it is done ever more seldom.</summary>
    public void Pushed()
    {
        if (nuint.IsPow2(Native.orme_round_count(this)) || Native.orme_dim(this) > 2 * widestWeighed)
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
