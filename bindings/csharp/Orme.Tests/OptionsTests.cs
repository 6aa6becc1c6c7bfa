using System.Globalization;

namespace Orme.Tests;

public class OptionsTests
{
    public static readonly TheoryData<Method> Methods = new(Enum.GetValues<Method>());

    private static readonly FeedOptions EveryOptionOfAFeed = new()
    {
        Every = TimeSpan.FromSeconds(1.5),
        Hold = TimeSpan.FromTicks(1),
        Late = TimeSpan.Zero,
        Origin = new DateTimeOffset(1970, 1, 1, 0, 0, 0, TimeSpan.FromHours(1)),
        Silence = TimeSpan.FromMinutes(1),
        Expire = TimeSpan.FromDays(1),
        Duplicates = Duplicates.Last,
        MaxKeys = 7,
        MaxSources = 9,
        Tolerance = 0.25,
        Angles = [2, 0],
        Turn = 6.5,
        SignedAngles = true,
    };

    private static IReadOnlyDictionary<string, string> InForce(EstimatorOptions options)
    {
        using var estimator = new Estimator(100, options);
        return estimator.GetOptions();
    }

    // The library's own tables, which the package does not expose.
    private static object? CallNative(string name, params object[] arguments) =>
        typeof(Estimator).Assembly.GetType("Orme.Native")!.GetMethod(name)!.Invoke(null, arguments);

    [Fact]
    public void EveryOptionOfTheLibraryArrivesUnderAGermanCulture()
    {
        CultureInfo usual = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("de-DE");
        try
        {
            Assert.Equal("0,5", $"{0.5}");
            EstimatorOptions block = new() { Method = Method.Block, Epsilon = 0.125, Minimum = -1.5, Maximum = 1e30 };
            block = block with { Scale = 2.5, Tail = Tail.Moments(4.5), Horizon = 20, MinGroup = 8, LabelNoise = true };
            block = block with { Directions = 12, Seed = ulong.MaxValue };
            EstimatorOptions adaptive = new() { Window = 100_000, Safeguard = false, Explain = true };
            adaptive = adaptive with { Calibrate = Calibration.Noise, Combine = Combination.Reports };
            EstimatorOptions[] all = [block, adaptive, new() { Method = Method.Binary, Gamma = 0.75 }];
            using var feed = new Feed(EveryOptionOfAFeed, dim: 3);
            var others = Review.Of(new double[4, 3], options: new() { Ordered = false }).Options
                .Where(option => option.Key == "ordered").Concat(feed.GetOptions());
            var seen = all.SelectMany(InForce).Concat(others).DistinctBy(option => option.Key)
                .OrderBy(option => option.Key, StringComparer.Ordinal);
            Assert.Equal(
                "angles=0,2 calibrate=noise combine=reports directions=12 duplicates=last epsilon=0.125 " +
                "every=1500000000 expire=86400000000000 explain=true gamma=0.75 health=false hold=100 horizon=20 " +
                "label_noise=true late=0 max_keys=7 max_sources=9 maximum=1e+30 method=block min_group=8 " +
                "minimum=-1.5 moments=4.5 ordered=false origin=-3600000000000 safeguard=false scale=2.5 " +
                "seed=18446744073709551615 signed_angles=true silence=60000000000 tail=moments tolerance=0.25 " +
                "turn=6.5 window=100000",
                string.Join(' ', seen.Select(option => $"{option.Key}={option.Value}")));
            Assert.Equal((nuint)seen.Count(), CallNative("orme_option_count"));
            Assert.Equal("0.5:0.25,4:0", InForce(block with { Tail = Tail.Points((0.5, 0.25), (4, 0)) })["tail"]);
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void EveryMethodEstimatesAndRestarts(Method method)
    {
        bool binary = method == Method.Binary;
        double[] reports = [.. Noise(3, method == Method.Diverse ? 500 : 2000, 2, 0).SelectMany(row => row)];
        reports = binary ? Array.ConvertAll(reports, value => value > 0 ? 1.0 : 0.0) : reports;
        double? scale = method is Method.Binary or Method.Diverse ? null : 1;
        using var estimator = new Estimator(reports.Length / 2, new() { Method = method, Scale = scale });
        Assert.Equal(binary ? 0.5 : 0, estimator.Push(reports, 2)[1], 0.2);
        using Estimator loaded = Estimator.Load(estimator.ToByteArray());
        Assert.Equal(estimator.Push(reports, 2), loaded.Push(reports, 2));
        if (method is > Method.Filter and not Method.Diverse)
        {
            Fails<NotSupportedException>("gives no trust", () => estimator.GetTrust());
        }
    }

    [Fact]
    public void TheSafeguardOverrulesAFarMinorityUnlessItIsOff()
    {
        // Three of ten sit 8 above the rest, which is more than epsilon allows.
        using Estimator guarded = new(10), unguarded = new(10, new() { Safeguard = false });
        for (int round = 0; round < 30; round++)
        {
            guarded.Push(Noise(round, 10, 50, 3));
            unguarded.Push(Noise(round, 10, 50, 3));
        }
        Assert.Equal(0, guarded.GetEstimate().Average(), 0.3);
        Assert.True(guarded.Warnings.HasFlag(Warnings.EpsilonExceeded));
        Assert.InRange(unguarded.GetEstimate().Average(), 0.5, 2.5);
    }

    [Fact]
    public void BadOptionsAreRefusedInTheLibrarysWords()
    {
        Fails<ArgumentException>("epsilon is 0.6, but must be at least 0", () => InForce(new() { Epsilon = 0.6 }));
        Fails<ArgumentException>("epsilon is \"NaN\"", () => InForce(new() { Epsilon = double.NaN }));
        Fails<ArgumentException>("window is \"-1\"", () => InForce(new() { Window = -1 }));
        Fails<ArgumentException>("method is \"99\"", () => InForce(new() { Method = (Method)99 }));
        Fails<ArgumentException>("does not use the option gamma", () => InForce(new() { Gamma = 0.5 }));
        Fails<ArgumentException>("needs the option scale", () => InForce(new() { Method = Method.Filter }));
        Fails<ArgumentException>("Threads", () => InForce(new() { Threads = -1 }));
        Fails<ArgumentException>("the limit is", () => new Estimator(int.MaxValue));
        Fails<ArgumentException>("sources is 0", () => new Estimator(0));
    }

    [Fact]
    public void TheWarningsAreThoseOfTheLibrary()
    {
        for (uint bit = 1; bit != 0; bit <<= 1)
        {
            string? name = (string?)CallNative("orme_warning_name", bit);
            Assert.Equal(name?.Replace("_", ""), Enum.GetName((Warnings)bit)?.ToUpperInvariant());
        }
        Assert.Contains("three", Assert.Single(Warnings.FewReports.Describe()));
    }
}
