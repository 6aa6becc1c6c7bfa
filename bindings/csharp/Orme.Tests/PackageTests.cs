using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Orme.Tests;

/// <summary>The test script builds the example, and names it in ORME_TEST_EXAMPLE.</summary>
public class PackageTests
{
    private static readonly string Example = Environment.GetEnvironmentVariable("ORME_TEST_EXAMPLE")!;

    private static (bool Passed, string Output) Run(string program, string? library = null)
    {
        var start = new ProcessStartInfo("dotnet", [program]);
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.Environment["ORME_CSHARP_LIBRARY"] = library;
        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd() + process.StandardError.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode == 0, output);
    }

    [Fact, Trait("Needs", "Host")]
    public void InTheExampleOrmeLearnsTheModelAndThePlainMeanDoesNot()
    {
        (bool passed, string output) = Run(Example);
        Assert.True(passed, output);
        double Error(string rule) =>
            double.Parse(Regex.Match(output, rule + @" +(\d+\.\d+)").Groups[1].Value, CultureInfo.InvariantCulture);
        Assert.InRange(Error("orme"), 0, 2 * Error("mean of the sound alone"));
        Assert.True(Error("plain mean") > 10 * Error("orme"), output);
        Assert.Matches(@"Least trusted:( hostile-\d){6}", output);
    }

    [Fact, Trait("Needs", "Host")]
    public void AnotherPlatformIsToldHowToPointAtALibrary()
    {
        string folder = Path.GetDirectoryName(Example)!;
        string bare = Directory.CreateDirectory(folder + "-without-native").FullName;
        Array.ForEach(Directory.GetFiles(folder), file => File.Copy(file, Path.Combine(bare, Path.GetFileName(file))));
        string program = Path.Combine(bare, Path.GetFileName(Example));

        Assert.Matches("has no native library for .* set ORME_CSHARP_LIBRARY to its path", Run(program).Output);
        Assert.Contains("absent.so, which is not usable", Run(program, "absent.so").Output);
        string platform = $"linux-{RuntimeInformation.ProcessArchitecture}".ToLowerInvariant();
        Assert.True(Run(program, Path.Combine(folder, "runtimes", platform, "native", "liborme_csharp.so")).Passed);
    }

    [Fact]
    public void TheFrozenClientOfTheSecondReleaseStillRuns() => FrozenB4dc8dd.FrozenClient.Run();

    [Fact]
    public void NothingGeneratedIsPublic() => Assert.Equal(
        ("Alert AlertChange BadRowException Calibration CampMember ClosedRound Combination CutValue Duplicates " +
            "Episode`1 Estimator EstimatorAlert EstimatorOptions FaultKind Fault`1 FaultyValue`1 Feed FeedOptions " +
            "GroupReviews`2 Library Method NoDataException OpenRound Reading Refusal RefusalCause " +
            "RefusedReadingException Review ReviewOptions Review`1 RoundEstimate`1 RoundRange`1 SourceFigures " +
            "SourceStatus SourceVerdict`1 Tail Warnings WarningsExtensions").Split(),
        typeof(Estimator).Assembly.GetExportedTypes().Select(type => type.Name).Order(StringComparer.Ordinal));

    [Fact]
    public void TheAssemblyHasTheLibrarysVersionAndNullableAnnotations()
    {
        Assert.Equal(Library.Version, typeof(Estimator).Assembly.GetName().Version!.ToString(3));
        NullabilityInfo tail = new NullabilityInfoContext().Create(typeof(EstimatorOptions).GetProperty("Tail")!);
        Assert.Equal(NullabilityState.Nullable, tail.ReadState);
    }
}
