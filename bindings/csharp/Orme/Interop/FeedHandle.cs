namespace Orme;

/// <summary>Owns a native feed.</summary>
internal sealed class FeedHandle : WeighedHandle
{
    /// <summary>Weighing walks every key, so it is done only when a feed is made, loaded or cloned.</summary>
    public unsafe void Weigh()
    {
        Native.orme_feed_save(this, null, 0, out nuint size);
        TellCollector(size);
    }

    protected override void Destroy() => Native.orme_feed_destroy(handle);
}
