// Some tests measure the memory of the whole process.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace Orme.Tests;

internal sealed record Sample(string Site, DateTimeOffset Time, string Sensor, double Value);

internal static class Support
{
    public static readonly double[][] Sound = [[1, 2], [1.2, 2.1], [0.8, 1.9], [1.1, 1.8], [0.9, 2.2]];

    public static Estimator ByPosition(int sources) => new(sources, new EstimatorOptions { Epsilon = 0.2 });

    public static Estimator ByName() => new(new EstimatorOptions { Epsilon = 0.2 });

    /// <summary>Nearly normal values that floats hold exactly. The first rows, the liars, are far off.</summary>
    public static double[][] Noise(int seed, int rows, int dim, int liars)
    {
        var random = new Random(seed);
        double Value(int row) =>
            (float)(Enumerable.Range(0, 12).Sum(_ => random.NextDouble() - 0.5) + (row < liars ? 8 : 0));
        return [.. Enumerable.Range(0, rows).Select(row => Enumerable.Range(0, dim).Select(_ => Value(row)).ToArray())];
    }

    /// <summary>Eight sensors follow a moving level, minute by minute. Sensor s2 reads 5 high from minute 60.</summary>
    public static List<Sample> Log(int minutes = 120, int repaired = int.MaxValue, string site = "hall")
    {
        double[][] noise = Noise(7, minutes, 8, 0);
        double Value(int t, int s) => Level(t) + (0.1 * noise[t][s]) + (s == 2 && t >= 60 && t < repaired ? 5 : 0);
        return [.. from t in Enumerable.Range(0, minutes)
                   from s in Enumerable.Range(0, 8)
                   select new Sample(site, Minute(t), $"s{s}", Value(t, s))];
    }

    public static double Level(int minute) => 20 + (3 * Math.Sin(minute / 9.0));

    public static DateTimeOffset Minute(double t) =>
        new DateTimeOffset(2025, 3, 1, 0, 0, 0, TimeSpan.Zero).AddMinutes(t);

    public static Dictionary<string, T[]> Named<T>(T[][] rows) =>
        rows.Select((row, index) => ($"s{index}", row)).ToDictionary();

    public static void Fails<T>(string words, Action call) where T : Exception =>
        Assert.Contains(words, Assert.ThrowsAny<T>(call).Message);

    /// <summary>The call is refused in these words, and changes nothing.</summary>
    public static void Refused(Estimator estimator, string words, Action call)
    {
        byte[] before = estimator.ToByteArray();
        Fails<ArgumentException>(words, call);
        Assert.Equal(before, estimator.ToByteArray());
    }
}
