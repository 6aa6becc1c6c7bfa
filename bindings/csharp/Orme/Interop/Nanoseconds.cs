namespace Orme;

/// <summary>Times as the library counts them: nanoseconds since 1970, in 64 bits.</summary>
internal static class Nanoseconds
{
    private const long PerTick = 100;
    private const long MostTicks = long.MaxValue / PerTick;
    private const long LongestTicks = (1L << 60) / PerTick;

    private static readonly DateTimeOffset Epoch = new(1970, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static bool TryOf(DateTimeOffset time, out long nanoseconds)
    {
        long ticks = time.UtcTicks - Epoch.UtcTicks;
        nanoseconds = unchecked(ticks * PerTick);
        return Math.Abs(ticks) <= MostTicks;
    }

    public static long Of(DateTimeOffset time, string name) => TryOf(time, out long nanoseconds)
        ? nanoseconds
        : throw new ArgumentOutOfRangeException(name, OutOfRange(time, name));

    public static long Of(TimeSpan length, string name) => length.Ticks is >= 0 and <= LongestTicks
        ? length.Ticks * PerTick
        : throw new ArgumentOutOfRangeException(name, $"{name} is {length}, but must be from 0 to 36 years");

    public static string OutOfRange(DateTimeOffset time, string name) =>
        $"{name} is {time:O}, but must lie in the years from 1678 to 2261";

    public static DateTimeOffset ToTime(long nanoseconds) => Epoch.AddTicks(nanoseconds / PerTick);
}
