namespace Orme.Tests;

public class CalibrationTests
{
    /// <summary>Source s0 reads 1 high in the second coordinate, and s1 is twice as noisy as the others.</summary>
    private static Estimator AfterUnevenRounds(Calibration calibration)
    {
        var estimator = new Estimator(new() { Calibrate = calibration });
        for (int round = 0; round < 300; round++)
        {
            double[][] reports = Noise(round, 10, 3, 0);
            reports[0][1] += 1;
            reports[1] = Array.ConvertAll(reports[1], value => 2 * value);
            estimator.Push(Named(reports));
        }
        return estimator;
    }

    [Fact]
    public void OffsetsAndNoiseComeBySourceAndCoordinate()
    {
        using Estimator estimator = AfterUnevenRounds(Calibration.Both);
        double[][] offsets = estimator.GetSourceOffsets();
        Assert.Equal(10, offsets.Length);
        Assert.Equal([0, 0.9, 0], offsets[0], (a, b) => Math.Abs(a - b) < 0.25);
        Assert.Equal([0, -0.1, 0], offsets[9], (a, b) => Math.Abs(a - b) < 0.25);
        Assert.Equal(offsets[3], estimator.GetSourceOffsetsByName()["s3"]);
        Assert.Equal(2, estimator.GetSourceNoiseByName()["s1"], 0.4);
        Assert.Equal(1, estimator.GetSourceNoise()[9], 0.25);
    }

    [Fact]
    public void EachResultNeedsItsOptionAndARound()
    {
        using Estimator offset = AfterUnevenRounds(Calibration.Offset), noise = AfterUnevenRounds(Calibration.Noise);
        Fails<NotSupportedException>("calibrate", () => offset.GetSourceNoise());
        Fails<NotSupportedException>("calibrate", () => noise.GetSourceOffsets());
        using var fresh = new Estimator(new() { Calibrate = Calibration.Both });
        Assert.Throws<NoDataException>(fresh.GetSourceOffsets);
        EstimatorOptions clashing = new() { Calibrate = Calibration.Both, Combine = Combination.Reports };
        Fails<ArgumentException>("cannot go with", () => new Estimator(clashing));
    }

    [Fact]
    public void WithWholeReportsTheRoundWeightsReproduceTheEstimate()
    {
        using var estimator = new Estimator(10, new() { Combine = Combination.Reports });
        double[][] reports = Noise(1, 10, 3, 1);
        reports[5][2] = 50;
        double[] estimate = estimator.Push(reports), weights = estimator.GetRoundWeights();
        double Weighted(int column) => reports.Zip(weights, (row, weight) => weight * row[column]).Sum();
        Assert.Equal([Weighted(0), Weighted(1), Weighted(2)], estimate, (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.InRange(estimate[2], -1.5, 1.5);
    }
}
