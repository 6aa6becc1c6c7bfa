namespace Orme;

/// <summary>Owns a native estimator.</summary>
internal sealed class EstimatorHandle : WeighedHandle
{
    private ulong longestWeighed;

    /// <summary>Weighing walks the state, so it is done ever more seldom.</summary>
    public void Pushed()
    {
        nuint rounds = Native.orme_round_count(this);
        bool isPowerOfTwo = (rounds & (rounds - 1)) == 0;
        if (isPowerOfTwo || Native.orme_dim(this) > 2 * longestWeighed)
        {
            Weigh();
        }
    }

    public unsafe void Weigh()
    {
        Native.orme_save(this, null, 0, out nuint size);
        longestWeighed = Math.Max(longestWeighed, Native.orme_dim(this));
        TellCollector(size);
    }

    protected override void Destroy() => Native.orme_destroy(handle);
}
