namespace Orme.Tests;

public class OpenRoundTests
{
    [Theory]
    [InlineData(Method.Adaptive)]
    [InlineData(Method.Diverse)]
    public void ReportsInAnyOrderAndOfEitherTypeGiveTheBitsOfOnePush(Method method)
    {
        double[][] reports = Noise(1, 9, 40, 1);
        using Estimator whole = new(new() { Method = method }), gradual = new(new() { Method = method });
        OpenRound round = gradual.BeginRound(40);
        Parallel.ForEach([8, 3, 5, 0, 1], s => round.Add($"s{s}", reports[s], weight: 1 + s));
        float[] buffer = new float[40];
        foreach (int s in new[] { 7, 2, 6, 4 })
        {
            Array.ConvertAll(reports[s], value => (float)value).CopyTo(buffer, 0);
            round.Add($"s{s}", buffer, weight: 1 + s);
        }
        Assert.Equal((9, 0), (round.Count, gradual.RoundCount));
        double[] expected = whole.Push(reports, [1, 2, 3, 4, 5, 6, 7, 8, 9], Named(reports).Keys);
        Assert.Equal(expected, round.Close());
        Fails<InvalidOperationException>("has been closed", () => round.Close());
        Fails<ArgumentException>("after the round was closed", () => round.Add("late", reports[0]));
    }

    [Fact]
    public void ABadReportIsRefusedAtOnceAndAlone()
    {
        using var estimator = new Estimator(new() { Maximum = 10, Combine = Combination.Reports });
        OpenRound round = estimator.BeginRound(2);
        Assert.Throws<NoDataException>(() => round.Close());
        round.Add("a", [1.0, 2]);
        void Refuses(string words, string source, double[] report, double weight = 1)
        {
            Assert.False(round.TryAdd(source, report, out string reason, weight));
            Assert.Contains(words, reason);
        }
        Refuses("has already reported", "a", [1, 2]);
        Refuses("name is empty", "", [1, 2]);
        Refuses("name is null", null!, [1, 2]);
        Refuses("longer than the limit", new string('ü', 3000), [1, 2]);
        Refuses("sent 1 values", "b", [1]);
        Refuses("has weight NaN", "b", [1, 2], double.NaN);
        Refuses("no usable value", "b", [11, double.NegativeInfinity]);
        Refuses("needs all 2", "b", [1, double.NaN]);
        round.Add("b", [5.0, 6]);
        Assert.Equal((true, false), (round.Remove("b"), round.Remove("b")));
        Assert.Equal([1, 2], round.Close());
        using Estimator byPosition = ByPosition(3);
        Fails<InvalidOperationException>("by position", () => byPosition.BeginRound(2));
    }
}
