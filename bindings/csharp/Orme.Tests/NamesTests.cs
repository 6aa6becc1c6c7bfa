using System.Text;

namespace Orme.Tests;

public class NamesTests
{
    [Fact]
    public void NamesOfAnyScriptComeBackWholeAndAreSavedAsUtf8()
    {
        string[] names = ["Müller", "東京", "🌡", "🌢", " padded "];
        using Estimator estimator = ByName();
        estimator.Push(Sound, names: names);
        Assert.Equal(names, estimator.GetSourceNames());
        Assert.Equal(3, estimator.IndexOf("🌢"));
        Assert.Contains("🌡", Encoding.UTF8.GetString(estimator.ToByteArray()), StringComparison.Ordinal);
    }

    [Fact]
    public void ANameThatCannotCrossWholeIsRefused()
    {
        using Estimator estimator = ByName();
        Action Push(string name) => () => estimator.Push([1.0, 2], dim: 1, names: ["a", name]);
        Push("b")();
        Refused(estimator, "row 1 holds the character U+0000", Push("b\0c"));
        Refused(estimator, "row 1 holds half of a surrogate pair", Push("b\uD83C"));
        Refused(estimator, "row 1 is null", Push(null!));
        Refused(estimator, "row 1 is empty", Push(""));
        Refused(estimator, "longer than the limit", Push(new string('x', 5000)));
        Refused(estimator, "U+0000", () => estimator.Forget("b\0"));
        Refused(estimator, "name", () => estimator.IndexOf(null!));
        Assert.Equal(-1, estimator.IndexOf("b\0"));
    }

    [Fact]
    public void ASourceSentTwiceIsNamed()
    {
        using Estimator estimator = ByName();
        Refused(estimator, "\"🌡\" reports twice", () => estimator.Push(Sound[..3], names: ["🌡", "b", "🌡"]));
        Refused(estimator, "5 rows, but 1 names", () => estimator.Push(Sound, names: ["a"]));
        Refused(estimator, "has no names", () => estimator.Push(Sound));
    }

    [Fact]
    public void TrustFollowsTheNameThroughShufflesAndAbsences()
    {
        var random = new Random(5);
        using var estimator = new Estimator(new EstimatorOptions());
        for (int round = 0; round < 30; round++)
        {
            var present = Named(Noise(round, 20, 3, 2)).Where(report => report.Key != $"s{2 + round % 18}");
            estimator.Push(present.OrderBy(_ => random.Next()));
        }
        foreach ((string name, double trust) in estimator.GetTrustByName())
        {
            Assert.Equal(name is "s0" or "s1", trust < 0.5);
            Assert.Equal(trust, estimator.GetTrust()[estimator.IndexOf(name)]);
        }
        Assert.Equal(0, estimator.GetRoundWeightsByName()["s13"]);
    }

    [Fact]
    public void AForgottenSourceLeavesNoHole()
    {
        using Estimator estimator = ByName();
        estimator.Push(Named(Sound));
        estimator.Forget("s1");
        Assert.Equal(["s0", "s2", "s3", "s4"], estimator.GetSourceNames());
        Assert.Equal(-1, estimator.IndexOf("s1"));
        Refused(estimator, "no source is named \"s1\"", () => estimator.Forget("s1"));
    }

    [Fact]
    public void SourcesKnownByPositionHaveNoNames()
    {
        using Estimator estimator = ByPosition(5);
        Assert.False(estimator.HasNamedSources);
        Fails<InvalidOperationException>("by position", () => estimator.GetTrustByName());
        Fails<InvalidOperationException>("by position", () => estimator.IndexOf("a"));
    }
}
