namespace Orme;

/// <summary>
/// Counts the native memory of all estimators. The collector is told of it, but paces itself by the clock, and on a
/// busy machine dropped estimators outrun it. So the thread that takes the total past a limit has them freed, and sets
/// the limit to over twice what remains. A program that disposes its estimators thus causes at most one collection
/// each time that its peak doubles.
/// </summary>
internal static class NativeMemoryBudget
{
    private const long SlackBytes = 64L << 20;

    // Some other finalizer may need a lock that the waiting thread holds.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(1);
    private static readonly object Gate = new();
    private static long total;
    private static long limit = SlackBytes;

    private static bool IsExceeded => Interlocked.Read(ref total) > Interlocked.Read(ref limit);

    public static void Add(long bytes)
    {
        GC.AddMemoryPressure(bytes);
        Interlocked.Add(ref total, bytes);
        if (IsExceeded)
        {
            Reclaim();
        }
    }

    public static void Remove(long bytes)
    {
        GC.RemoveMemoryPressure(bytes);
        Interlocked.Add(ref total, -bytes);
    }

    private static void Reclaim()
    {
        lock (Gate)
        {
            if (IsExceeded)
            {
                GC.Collect();
                Task.Run(GC.WaitForPendingFinalizers).Wait(LongestWait);
                Interlocked.Exchange(ref limit, 2 * Interlocked.Read(ref total) + SlackBytes);
            }
        }
    }
}
