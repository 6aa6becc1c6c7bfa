namespace Orme.Tests;

public class HealthTests
{
    [Fact]
    public void AnAlertIsRaisedAndClearedAsTheRoundsCome()
    {
        using var estimator = new Estimator(new() { Epsilon = 0.2, Health = true });
        (List<EstimatorAlert> sent, List<EstimatorAlert> asked) = ([], []);
        estimator.Alerted += (_, alert) => sent.Add(alert);
        foreach (Sample[] round in Log(repaired: 80).Chunk(8))
        {
            estimator.Push(round.ToDictionary(row => row.Sensor, row => row.Value));
            asked.AddRange(estimator.GetAlerts());
            Assert.Equal(sent.Count == 1, estimator.GetFaultyByName()["s2"]);
        }
        Assert.Equal(sent, asked);
        Assert.Equal([AlertChange.Raised, AlertChange.Cleared], sent.Select(alert => alert.Change));
        Assert.Equal((2, "s2", 0, 60), (sent[0].Source, sent[0].SourceName, sent[0].Coordinate, sent[0].Since));
        Assert.Equal(5, sent[0].Size, 0.5);
    }

    [Fact]
    public void TheCutValuesAndTheSafeguardsShiftAreTold()
    {
        using var estimator = new Estimator(5, new() { Epsilon = 0.2, Explain = true });
        estimator.Push([1.0, 2, 1.2, 2.1, 0.8, 1.9, 1.1, 900, 0.9, 2.2], dim: 2);
        CutValue cut = Assert.Single(estimator.GetCutValues());
        Assert.Equal((3, null, 1, 900), (cut.Source, cut.SourceName, cut.Coordinate, cut.Value));
        Assert.InRange(cut.Share, 0, 0.1);
        Assert.Equal([0, 0], estimator.GetSafeguardShift());
        Assert.Empty(estimator.GetCamps());
    }

    [Fact]
    public void TwoCampsAreNamed()
    {
        using Estimator estimator = ByName();
        estimator.Push(Named<double>([[10], [50.1], [10.1], [50], [9.9], [49.9]]));
        Assert.True(estimator.Warnings.HasFlag(Warnings.TwoCamps));
        Assert.Equal(
            [("s1", 50), ("s3", 50), ("s5", 50)],
            estimator.GetCamps().Where(one => one.IsHigher).Select(one => (one.SourceName, one.Level)).Order());
    }

    [Fact]
    public void WithoutItsOptionEachCallNamesTheOption()
    {
        using Estimator estimator = ByPosition(5);
        estimator.Push(Sound);
        Fails<NotSupportedException>("health", () => estimator.GetFaulty());
        Fails<NotSupportedException>("health", () => estimator.GetAlerts());
        Fails<NotSupportedException>("explain", () => estimator.GetCutValues());
        Fails<NotSupportedException>("explain", () => estimator.GetSafeguardShift());
    }
}
