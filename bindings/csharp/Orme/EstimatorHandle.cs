using Microsoft.Win32.SafeHandles;

namespace Orme;

/// <summary>Owns a native estimator, and keeps its size in the budget.</summary>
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
            NativeMemoryBudget.Add(growth);
        }
    }

    protected override bool ReleaseHandle()
    {
        Native.orme_destroy(handle);
        if (bytes > 0)
        {
            NativeMemoryBudget.Remove(bytes);
        }
        return true;
    }
}
