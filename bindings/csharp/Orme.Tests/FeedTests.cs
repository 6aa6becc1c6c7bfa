namespace Orme.Tests;

public class FeedTests
{
    private static readonly TimeSpan OneMinute = TimeSpan.FromMinutes(1);

    // No `with` here: built for .NET 8, it would not bind to the assembly for .NET Standard, which is also tested.
    private static readonly FeedOptions Minutes = new() { Every = OneMinute, Epsilon = 0.2 };

    private static Reading[] Readings(IEnumerable<Sample> log) =>
        [.. log.Select(row => new Reading(row.Site, row.Sensor, row.Time, row.Value))];

    private static string Line(ClosedRound round) =>
        $"{round.Key} {round.Time:O} {round.Estimate[0]:R} {round.StandardError[0]:R} {round.Reports}";

    private static string[] Results(Feed feed) =>
        [.. feed.TakeRounds().Select(Line), .. feed.TakeAlerts().Select(alert => alert.ToString())];

    [Fact]
    public void ReadingsBecomeRoundsAndAlerts()
    {
        using var feed = new Feed(Minutes);
        (List<ClosedRound> rounds, List<Alert> alerts) = ([], []);
        feed.RoundClosed += (sender, round) => rounds.Add(sender == feed ? round : null!);
        feed.Alerted += (_, alert) => alerts.Add(alert);
        foreach (Sample row in Log(repaired: 80))
        {
            feed.Add(row.Site, row.Sensor, row.Time.AddSeconds(30).ToOffset(TimeSpan.FromHours(2)), row.Value);
        }
        feed.Flush();

        Assert.Equal(
            Enumerable.Range(0, 120).Select(t => ("hall", Minute(t), 8)),
            rounds.Select(round => (round.Key, round.Time, round.Reports)));
        Assert.All(rounds, (round, t) => Assert.Equal(Level(t), round.Estimate[0], 0.3));
        Assert.Equal([AlertChange.Raised, AlertChange.Cleared], alerts.Select(alert => alert.Change));
        Alert raised = alerts[0];
        Assert.Equal(("hall", "s2", 0, Minute(60)), (raised.Key, raised.Source, raised.Coordinate, raised.Since));
        Assert.InRange(raised.Time, Minute(60), Minute(63));
        Assert.Equal(5, raised.Size, 0.5);
        Assert.Empty(Results(feed));
    }

    [Fact]
    public void AdvancingTheTimeClosesRoundsAndNoticesSilence()
    {
        using var feed = new Feed(new() { Every = OneMinute, Silence = TimeSpan.FromMinutes(5) });
        feed.AddRange(Readings(Log(30).Where(row => row.Sensor != "s4" || row.Time < Minute(20))));
        Assert.NotEqual(Minute(29), feed.TakeRounds()[^1].Time);
        feed.Advance(Minute(31));
        Assert.Equal(Minute(29), feed.TakeRounds()[^1].Time);

        Alert alert = Assert.Single(feed.TakeAlerts());
        Assert.Equal(("s4", FaultKind.Silent, null), (alert.Source, alert.Kind, alert.Coordinate));
        SourceStatus status = Assert.Single(feed.GetSources("hall"), source => source.IsSilent);
        Assert.Equal(("s4", false, 20, Minute(19)), (status.Source, status.IsFaulty, status.Reports, status.LastTime));

        feed.Forget("hall", "s4");
        Assert.Equal(7, feed.GetSources().Count);
        feed.Forget("hall");
        Assert.Equal(0, feed.KeyCount);
        Fails<ArgumentException>("hall", () => feed.Forget("hall"));
    }

    [Fact]
    public void AWrongClockClosesNoRoundAndRaisesAnAlert()
    {
        using var feed = new Feed(Minutes);
        IReadOnlyList<Refusal> refusals = feed.AddRange(Readings(Log(20).Select(row =>
            row.Sensor == "s3" && row.Time >= Minute(10) ? row with { Time = row.Time.AddYears(1) } : row)));
        Assert.Equal([RefusalCause.Ahead], refusals.Select(refusal => refusal.Cause).Distinct());
        Assert.Contains(feed.TakeAlerts(), alert => alert is { Source: "s3", Kind: FaultKind.Clock });
    }

    [Fact]
    public void ABadReadingIsRefusedAloneWithItsCause()
    {
        using Feed plain = new(Minutes), troubled = new(new() { Every = OneMinute, Epsilon = 0.2, MaxKeys = 1 });
        Reading[] sound = Readings(Log(10));
        DateTimeOffset now = sound[^1].Time;
        Reading[] bad =
        [
            sound[0], new("yard", "s7", now, 1), new("hall", "", now, 1), new("hall", "a\0", now, 1),
            new(null!, "s7", now, 1), new("hall", "s7", now, [1, 2]), new("hall", "s7", now, null!),
            new("hall", "s7", now, [1], Weight: -1), new("hall", "s7", default, 1), null!,
        ];
        Assert.Empty(plain.AddRange(sound));
        IReadOnlyList<Refusal> refusals = troubled.AddRange([.. sound[..72], .. bad, .. sound[72..]]);
        Assert.Equal(Enumerable.Range(72, bad.Length), refusals.Select(refusal => refusal.Row));
        Assert.Equal(
            [RefusalCause.Late, RefusalCause.Limit, .. Enumerable.Repeat(RefusalCause.Invalid, 8)],
            refusals.Select(refusal => refusal.Cause));

        Assert.False(troubled.TryAdd("hall", "s0", Minute(0), 20, out Refusal refusal));
        Assert.Equal((RefusalCause.Late, true), (refusal.Cause, refusal.Sentence.Contains("s0")));
        Assert.Equal(
            RefusalCause.Late,
            Assert.Throws<RefusedReadingException>(() => plain.Add("hall", "s0", Minute(0), 1)).Cause);
        plain.Flush();
        troubled.Flush();
        Assert.Equal(Results(plain), Results(troubled));
    }

    [Fact]
    public void BadOptionsAndTimesAreRefused()
    {
        Fails<ArgumentException>("needs the option every", () => new Feed(new()));
        Fails<ArgumentException>("every is -00:01:00", () => new Feed(new() { Every = TimeSpan.FromMinutes(-1) }));
        Fails<ArgumentException>("36 years", () => new Feed(new() { Expire = TimeSpan.FromDays(20_000) }));
        Fails<ArgumentException>("dim is 0", () => new Feed(Minutes, 0));
        Fails<ArgumentException>("does not use the option every", () => new Estimator(Minutes));
        using var feed = new Feed(Minutes);
        Fails<ArgumentException>("now is 9999", () => feed.Advance(DateTimeOffset.MaxValue));
    }

    [Fact]
    public void ALoadOrACloneGoesOnWithItsOpenRoundsAndQueues()
    {
        Reading[] readings = Readings(Log());
        string file = Path.GetTempFileName();
        using var original = new Feed(Minutes) { Note = "offset 499" };
        original.AddRange(readings[..499]);
        original.Save(file);
        using Feed fromFile = Feed.Load(file), fromBytes = Feed.Load(original.ToByteArray()), clone = original.Clone();
        Assert.Throws<InvalidDataException>(() => Estimator.Load(file));
        File.Delete(file);
        Assert.Throws<FileNotFoundException>(() => Feed.Load(file));
        Assert.Throws<InvalidDataException>(() => Feed.Load(original.ToByteArray().AsSpan()[..^1]));

        original.AddRange(readings[499..]);
        string[] expected = Results(original);
        Assert.Contains(expected, line => line.Contains("Raised"));
        Assert.All([fromFile, fromBytes, clone], other =>
        {
            other.AddRange(readings[499..]);
            Assert.Equal(expected, Results(other));
            Assert.Equal(("offset 499", 1), (other.Note, other.Dim));
        });
    }

    [Fact]
    public void AHandlerMayReadButNotChangeAndItsFailureLosesNoEvent()
    {
        using var feed = new Feed(Minutes);
        List<int> seen = [];
        feed.RoundClosed += (_, _) => feed.Flush();
        feed.RoundClosed += (_, _) => feed.ToByteArray();
        feed.RoundClosed += (_, round) => seen.Add(feed.GetSources(round.Key).Count);
        feed.AddRange(Readings(Log(2)));
        AggregateException failure = Assert.Throws<AggregateException>(feed.Flush);
        Assert.Equal(4, failure.InnerExceptions.Count(inner => inner is InvalidOperationException));
        Assert.Equal([8, 8], seen);
        feed.Flush();
    }

    [Fact]
    public void ThreadsTakeTurnsAndEachKeysEventsComeInOrder()
    {
        using Feed shared = new(Minutes), alone = new(Minutes);
        List<ClosedRound> rounds = [];
        shared.RoundClosed += (_, round) => rounds.Add(round);
        List<Sample>[] logs = [.. "abcd".Select(site => Log(40, site: $"{site}"))];
        Parallel.ForEach(logs, log => log.ForEach(row => shared.Add(row.Site, row.Sensor, row.Time, row.Value)));
        alone.AddRange(Readings(logs.SelectMany(log => log)));
        Assert.Equal(alone.TakeRounds().Select(Line), rounds.OrderBy(round => round.Key).Select(Line));
    }

    [Fact]
    public void EveryUseAfterDisposeThrows()
    {
        var closed = new Feed(Minutes);
        closed.Dispose();
        closed.Dispose();
        Action[] uses =
        [
            () => closed.Add("a", "b", Minute(0), 1), () => closed.AddRange([]), () => closed.Advance(Minute(0)),
            closed.Flush, () => closed.TakeRounds(), () => closed.TakeAlerts(), () => closed.GetSources(),
            () => closed.Forget("a"), () => closed.Save("a"), () => closed.ToByteArray(), () => closed.Clone(),
            () => closed.Note = "", () => closed.Threads = 1, () => _ = closed.KeyCount, () => closed.GetOptions(),
        ];
        Assert.All(uses, use => Fails<ObjectDisposedException>("Orme.Feed'", use));
    }
}
