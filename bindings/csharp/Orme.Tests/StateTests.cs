namespace Orme.Tests;

public sealed class StateTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory().FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public void ALoadOrACloneGoesOnAsIfNothingHadHappened()
    {
        string file = Path.Combine(folder, "Zustände 🌡.orme");
        using Estimator original = ByName();
        for (int round = 0; round < 5; round++)
        {
            original.Push(Named(Noise(round, 12, 3, 2)));
        }
        original.Save(file);
        Assert.Equal(original.ToByteArray(), File.ReadAllBytes(file));

        using Estimator fromFile = Estimator.Load(file), fromBytes = Estimator.Load(original.ToByteArray());
        using Estimator clone = original.Clone();
        double[] expected = original.Push(Named(Noise(9, 12, 3, 2)));
        Assert.All([fromFile, fromBytes, clone], other =>
        {
            Assert.Equal(5, other.RoundCount);
            Assert.Equal(expected, other.Push(Named(Noise(9, 12, 3, 2))));
            Assert.Equal(original.GetTrustByName(), other.GetTrustByName());
        });
    }

    [Fact]
    public void TheNoteTravelsWithTheState()
    {
        using Estimator estimator = ByName();
        Assert.Equal("", estimator.Note);
        estimator.Note = "through 3 März 🌡";
        using Estimator loaded = Estimator.Load(estimator.ToByteArray()), clone = estimator.Clone();
        Refused(estimator, "U+0000", () => estimator.Note = "a\0b");
        estimator.Note = "";
        Assert.Equal(["", "through 3 März 🌡", "through 3 März 🌡"], [estimator.Note, loaded.Note, clone.Note]);
    }

    [Fact]
    public void ARejectedRoundLeavesNoTrace()
    {
        using Estimator plain = ByName(), troubled = ByName();
        for (int round = 0; round < 5; round++)
        {
            Assert.Throws<BadRowException>(() => troubled.Push(Sound[..3], names: ["new", "s0", "s0"]));
            Assert.Equal(plain.Push(Named(Noise(round, 12, 3, 2))), troubled.Push(Named(Noise(round, 12, 3, 2))));
        }
        Assert.Equal(plain.GetSourceNames(), troubled.GetSourceNames());
    }

    [Fact]
    public void EveryTruncationAndFlippedBitIsInvalidData()
    {
        using Estimator estimator = ByName();
        estimator.Push(Named(Sound));
        byte[] state = estimator.ToByteArray();
        for (int at = 0; at < state.Length; at++)
        {
            byte[] flipped = [.. state];
            flipped[at] ^= (byte)(1 << (at % 8));
            Assert.Throws<InvalidDataException>(() => Estimator.Load(state.AsSpan(0, at)));
            Assert.Throws<InvalidDataException>(() => Estimator.Load(flipped));
        }
    }

    [Fact]
    public void FileErrorsNameTheFile()
    {
        Fails<FileNotFoundException>("absent", () => Estimator.Load(Path.Combine(folder, "absent")));
        File.WriteAllText(Path.Combine(folder, "text"), "no state");
        Assert.Throws<InvalidDataException>(() => Estimator.Load(Path.Combine(folder, "text")));
        using Estimator estimator = ByName();
        Fails<IOException>("nowhere", () => estimator.Save(Path.Combine(folder, "nowhere", "state")));
        Fails<ArgumentException>("U+0000", () => estimator.Save(Path.Combine(folder, "text\0other")));
    }
}
