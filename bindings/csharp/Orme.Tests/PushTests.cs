namespace Orme.Tests;

public class PushTests
{
    private const int Rows = 9;
    private const int Dim = 7;

    private static float[][] Floats(double[][] rows) =>
        Array.ConvertAll(rows, row => Array.ConvertAll(row, value => (float)value));

    private static T[] Flat<T>(T[][] rows) => [.. rows.SelectMany(row => row)];

    private static T[,] Rectangle<T>(T[][] rows)
    {
        var rectangle = new T[Rows, Dim];
        Buffer.BlockCopy(Flat(rows), 0, rectangle, 0, Buffer.ByteLength(rectangle));
        return rectangle;
    }

    private static double[] Stream(Func<Estimator, double[][], double[]> push, bool named = false)
    {
        using Estimator estimator = named ? ByName() : ByPosition(Rows);
        return [.. Enumerable.Range(0, 4).SelectMany(round => push(estimator, Noise(round, Rows, Dim, 1)))];
    }

    [Fact]
    public void EveryLayoutGivesTheSameBits()
    {
        double[] doubles = Stream((estimator, rows) => estimator.Push(rows));
        Assert.Equal(doubles, Stream((estimator, rows) => estimator.Push(Flat([[99], .. rows]).AsSpan(1), Dim)));
        Assert.Equal(doubles, Stream((estimator, rows) => estimator.Push(Rectangle(rows))));
        Assert.Equal(doubles, Stream((estimator, rows) => estimator.Push(Named(rows)), named: true));

        double[] floats = Stream((estimator, rows) => estimator.Push(Floats(rows)));
        Assert.Equal(floats, Stream((estimator, rows) => estimator.Push(Flat(Floats(rows)), Dim)));
        Assert.Equal(floats, Stream((estimator, rows) => estimator.Push(Rectangle(Floats(rows)))));
        Assert.Equal(floats, Stream((estimator, rows) => estimator.Push(Named(Floats(rows))), named: true));
        Assert.Equal(doubles, floats, (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void NoLayoutOfFloatsIsCopied()
    {
        using Estimator estimator = ByPosition(64);
        float[] flat = new float[64 << 14];
        float[][] jagged = [.. flat.Chunk(1 << 14)];
        var rectangle = new float[64, 1 << 14];
        long before = GC.GetAllocatedBytesForCurrentThread();
        estimator.Push(flat, 1 << 14);
        estimator.Push(jagged);
        estimator.Push(rectangle);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 3 << 17, 4 << 17);
    }

    [Fact]
    public void PushIntoFillsASpanOfTheRightLengthOnly()
    {
        using Estimator estimator = ByPosition(5), twin = ByPosition(5);
        double[] estimate = new double[2];
        estimator.PushInto(Flat(Sound), estimate);
        Assert.Equal(twin.Push(Sound), estimate);
        estimator.PushInto(Flat(Floats(Sound)), estimate);
        Assert.Equal(twin.Push(Floats(Sound)), estimate);
        Refused(estimator, "no whole number of rows of 3", () => estimator.PushInto(Flat(Sound), new double[3]));
        Refused(estimator, "10 rows, but the estimator has 5", () => estimator.PushInto(Flat(Sound), new double[1]));
    }

    [Fact]
    public void IntegersKeepEveryDigit()
    {
        using Estimator estimator = ByPosition(2);
        Assert.Equal([2000000001.5], estimator.Push(new[] { new[] { 2000000001 }, [2000000002] }));
        Assert.Equal([2000000001.5, 2], estimator.Push(new[,] { { 2000000001, 1 }, { 2000000002, 3 } }));
        Assert.Equal([2000000001.5], estimator.Push(new[] { 2000000001, 2000000002 }, dim: 1));
    }

    [Fact]
    public void AWildSourceIsOutvotedAndLosesItsSay()
    {
        using Estimator estimator = ByPosition(5);
        double mean = estimator.Push([20.0, 21, 23, 22, 400], dim: 1)[0];
        Assert.InRange(mean, 20, 23);
        Assert.Equal(1, estimator.GetRoundWeights().Sum(), 1e-9);
        Assert.InRange(estimator.GetRoundWeights()[4], 0, 0.1);
        Assert.True(estimator.GetStandardError()[0] > 0);

        float[] narrow = new float[1];
        estimator.CopyEstimateTo(narrow);
        Assert.Equal((float)mean, narrow[0]);
        Fails<ArgumentException>("room for 2 values", () => estimator.CopyEstimateTo(new double[2]));
        Fails<ArgumentException>("room for 0 values", () => estimator.CopyEstimateTo(Span<float>.Empty));
    }

    [Fact]
    public void NonFiniteValuesAreMissing()
    {
        using Estimator estimator = ByPosition(6);
        double[] mean = estimator.Push([.. Sound, [double.NaN, double.PositiveInfinity]]);
        Assert.Equal([1, 2], mean, (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal(Warnings.InvalidValue, estimator.Warnings);
        Assert.Equal([1, 1, 1, 1, 1, 0], estimator.GetReportCounts());
    }

    [Fact]
    public void ACoordinateThatNobodyReportsIsNanWithAWarning()
    {
        using Estimator estimator = ByPosition(2);
        Assert.Equal([4, double.NaN], estimator.Push([3, double.NaN, 5, double.NaN], dim: 2));
        Assert.Equal(Warnings.EmptyCoordinate | Warnings.FewReports, estimator.Warnings);
        Assert.Equal(2, estimator.Warnings.Describe().Distinct().Count());
    }

    [Fact]
    public void TheLengthOfARowMayChange()
    {
        using Estimator estimator = ByPosition(5);
        Assert.All([3, 100, 1], dim =>
            Assert.Equal((dim, dim), (estimator.Push(Noise(dim, 5, dim, 0)).Length, estimator.Dim)));
        Assert.Equal(3, estimator.RoundCount);
    }

    [Fact]
    public void WeightsGiveTheWeightedMeanAtEpsilonZero()
    {
        using Estimator panel = new(3, new() { Epsilon = 0 }), named = new(new() { Epsilon = 0 });
        Assert.Equal(11.25, panel.Push([10.0, 11, 12], dim: 1, weights: [1, 1, 2])[0], 1e-12);
        var reports = new Dictionary<string, double> { ["a"] = 10, ["b"] = 11, ["c"] = 12 };
        var weights = new Dictionary<string, double> { ["c"] = 2, ["b"] = 1, ["a"] = 1, ["away"] = 9 };
        Assert.Equal(11.25, named.Push(reports, weights)[0], 1e-12);
    }

    [Fact]
    public void BadWeightsAreRefused()
    {
        using Estimator estimator = ByName();
        void Push(params double[] weights) => estimator.Push(Sound, weights, Named(Sound).Keys);
        Refused(estimator, "\"s1\") has weight -1", () => Push(1, -1, 1, 1, 1));
        Refused(estimator, "\"s0\") has weight", () => Push(double.NaN, 1, 1, 1, 1));
        Refused(estimator, "5 rows, but 2 weights", () => Push(1, 1));
        Refused(estimator, "5 rows, but 0 weights", () => Push());
        Dictionary<string, double> none = [];
        Refused(estimator, "\"s0\") has no weight", () => estimator.Push(Named(Sound), none));
        Assert.Throws<NoDataException>(() => Push(new double[5]));
        Assert.Equal(0, estimator.SourceCount);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(2, 0)]
    [InlineData(4, 3)]
    public void ARowOfTheWrongLengthIsBlamedByName(int odd, int length)
    {
        using Estimator estimator = ByName();
        Dictionary<string, double[]> reports = Named(Sound);
        estimator.Push(reports);
        string source = $"row {odd} (source \"s{odd}\")";
        reports[$"s{odd}"] = new double[length];
        string size = length == 1 ? "1 value" : $"{length} values";
        Refused(estimator, $"{source} has {size}, but this round has 2", () => estimator.Push(reports));
        reports[$"s{odd}"] = null!;
        Refused(estimator, $"{source} is null", () => estimator.Push(reports));
    }

    [Fact]
    public void ARefusalGivesTheRowToLeaveOut()
    {
        using Estimator estimator = ByName();
        int Blamed(double[][] reports, double[]? weights, params string[] names) =>
            Assert.Throws<BadRowException>(() => estimator.Push(reports, weights, names)).Row;
        Assert.Equal(0, Blamed([[1], [1, 2], [1, 2]], null, "a", "b", "c"));
        Assert.Equal(1, Blamed([[1], null!, [1]], null, "a", "b", "c"));
        Assert.Equal(2, Blamed(Sound[..3], null, "row 7", "b", "row 7"));
        Assert.Equal(1, Blamed(Sound[..3], null, "a", "", "c"));
        Assert.Equal(2, Blamed(Sound[..3], null, "a", "b", "c\0"));
        Assert.Equal(1, Blamed(Sound[..3], [1, -1, 1], "a", "b", "c"));
        // No row is to blame here, though one was in the call before.
        Assert.Throws<ArgumentException>(() => estimator.Push(Sound));
    }

    [Fact]
    public void ARoundOfTheWrongShapeIsRefused()
    {
        using Estimator estimator = ByPosition(3);
        Refused(estimator, "5 rows, but the estimator has 3", () => estimator.Push(Sound));
        Refused(estimator, "0 rows, but the estimator has 3", () => estimator.Push(new float[0, 4]));
        Refused(estimator, "row 1 has 2 values", () => estimator.Push(new float[][] { [1], [1, 2], [1] }));
        Refused(estimator, "row 2 is null", () => estimator.Push(new int[][] { [1], [1], null! }));
        Refused(estimator, "no whole number of rows", () => estimator.Push(new double[7], 2));
        Refused(estimator, "dim", () => estimator.Push(new float[6], 0));
        Refused(estimator, "dim", () => estimator.Push(new float[6], -2));
        Refused(estimator, "by position", () => estimator.Push(Named(Sound[..3])));
        Refused(estimator, "reports", () => estimator.Push((double[][])null!));
    }

    [Fact]
    public void AnEmptyRoundAndAnEarlyResultHaveNoData()
    {
        using Estimator estimator = ByName();
        Assert.Throws<NoDataException>(() => estimator.Push(new Dictionary<string, double[]>()));
        Assert.Throws<NoDataException>(() => estimator.Push(new Dictionary<string, float[]> { ["a"] = [] }));
        Fails<NoDataException>("no round has been pushed", () => estimator.GetEstimate());
        Assert.Throws<NoDataException>(estimator.GetStandardError);
        Assert.Throws<NoDataException>(estimator.GetRoundWeights);
        Assert.Empty(estimator.GetTrustByName());
    }

    [Fact]
    public void AnyThreadCountGivesTheSameBits()
    {
        double[][] reports = Noise(1, 16, 50_000, 2);
        using Estimator one = new(16, new() { Threads = 1 }), three = one.Clone();
        Assert.Equal(1, three.Threads);
        three.Threads = 3;
        Assert.Equal(one.Push(reports), three.Push(reports));
        Assert.Throws<ArgumentOutOfRangeException>(() => one.Threads = -1);
    }
}
