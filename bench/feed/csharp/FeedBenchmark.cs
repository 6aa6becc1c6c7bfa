// The work of ../main.cpp, as a service would do it: a call for each reading, and an event for each round.
// Usage: program [KEYS] [ROUNDS]
using System.Diagnostics;
using Orme;

int keyCount = args.Length > 0 ? int.Parse(args[0]) : 10_000, rounds = args.Length > 1 ? int.Parse(args[1]) : 40;
string[] keys = [.. Enumerable.Range(0, keyCount).Select(k => $"key-{k}")];
string[] sources = [.. Enumerable.Range(0, 8).Select(s => $"source-{s}")];

using var feed = new Feed(new FeedOptions { Every = TimeSpan.FromMinutes(1), Threads = 1 });
(long closed, long alerts) = (0, 0);
feed.RoundClosed += (_, _) => closed++;
feed.Alerted += (_, _) => alerts++;

long start = Stopwatch.GetTimestamp();
for (int t = 0; t < rounds; t++)
{
    for (int k = 0; k < keys.Length; k++)
    {
        for (int s = 0; s < sources.Length; s++)
        {
            double value = 20 + (((31 * k) + (17 * s) + (7 * t * (s + 1))) % 64 / 64.0);
            feed.Add(keys[k], sources[s], DateTimeOffset.FromUnixTimeSeconds((60 * t) + s), value);
        }
    }
}
feed.Flush();
Console.WriteLine(FormattableString.Invariant($"seconds {Stopwatch.GetElapsedTime(start).TotalSeconds:F4}"));
Console.WriteLine($"rounds {closed}\nalerts {alerts}");
return closed == (long)keyCount * rounds ? 0 : 1;
