// A client of Orme 1.0 that uses its whole public surface, the names of parameters too. It is never edited: every later
// release must compile and run it. It checks only what is promised, so that results may improve.
using Orme;

Check(Library.Version != "" && Library.InstructionSet != "", "the library");
Warnings every = Warnings.EpsilonExceeded | Warnings.FewReports | Warnings.EmptyCoordinate | Warnings.InvalidValue |
    Warnings.GroupsExhausted | Warnings.ValuesCut;
IReadOnlyList<string> meanings = WarningsExtensions.Describe(warnings: every);
Check((int)every == 63 && meanings.Count == 6 && Warnings.None.Describe().Count == 0, "warnings");
ByPosition();
ByName();
OtherMethods();
Console.WriteLine("The frozen C# client passed.");

static void ByPosition()
{
    var options = new EstimatorOptions { Method = Method.Adaptive, Epsilon = 0.2, Minimum = -9, Maximum = 9 };
    options.Window = 32;
    using var estimator = new Estimator(sources: 3, options: options with { Threads = 1 });
    Fails<NoDataException>(() => estimator.GetEstimate());
    Fails<ArgumentException>(() => estimator.Push(new double[2, 1]));
    estimator.Threads += 1;

    double[] even = [1, 2, 1];
    NearTwo(estimator.Push(reports: new double[] { 1, 2, 3 }.AsSpan(), dim: 1, weights: even, names: null));
    NearTwo(estimator.Push(reports: new float[] { 1, 2, 3 }, dim: 1, weights: even, names: null));
    NearTwo(estimator.Push(reports: new int[] { 1, 2, 3 }, dim: 1, weights: even, names: null));
    NearTwo(estimator.Push(reports: new double[,] { { 1 }, { 2 }, { 3 } }, weights: even, names: null));
    NearTwo(estimator.Push(reports: new float[,] { { 1 }, { 2 }, { 3 } }, weights: even, names: null));
    NearTwo(estimator.Push(reports: new int[,] { { 1 }, { 2 }, { 3 } }, weights: even, names: null));
    NearTwo(estimator.Push(reports: new double[][] { [1], [2], [3] }, weights: even, names: null));
    NearTwo(estimator.Push(reports: new float[][] { [1], [2], [3] }, weights: even, names: null));
    NearTwo(estimator.Push(reports: new int[][] { [1], [2], [3] }, weights: even, names: null));
    NearTwo(estimator.Push([1.0, 2, 3], 1));
    NearTwo(estimator.GetEstimate());

    (double[] wide, float[] narrow) = (new double[1], new float[1]);
    estimator.PushInto(reports: new double[] { 1, 2, 3 }, estimate: wide, weights: even, names: null);
    estimator.PushInto(reports: new float[] { 1, 2, 3 }, estimate: wide, weights: even, names: null);
    NearTwo(wide);
    estimator.CopyEstimateTo(destination: wide);
    estimator.CopyEstimateTo(destination: narrow);
    double[] error = estimator.GetStandardError(), trust = estimator.GetTrust(), weights = estimator.GetRoundWeights();
    long[] counts = estimator.GetReportCounts();
    long rounds = estimator.RoundCount;
    int cells = estimator.SourceCount * estimator.Dim;
    Check((float)wide[0] == narrow[0] && error[0] > 0 && trust[1] > 0 && weights[1] > 0, "results");
    Check(counts[0] == 12 && rounds == 12 && cells == 3 && !estimator.HasNamedSources, "counts");
    IReadOnlyDictionary<string, string> inForce = estimator.GetOptions();
    Check(inForce["window"] == "32" && estimator.Threads == 2, "options");
}

static void ByName()
{
    var estimator = new Estimator(options: null);
    var ones = new Dictionary<string, double> { ["a"] = 1, ["b"] = 1 };
    NearTwo(estimator.Push(reports: new Dictionary<string, double[]> { ["a"] = [1], ["b"] = [3] }, weights: ones));
    NearTwo(estimator.Push(reports: new Dictionary<string, float[]> { ["a"] = [2] }, weights: ones));
    NearTwo(estimator.Push(reports: new Dictionary<string, double> { ["b"] = 2 }, weights: ones));
    NearTwo(estimator.Push([1.0, 3.0], 1, names: ["b", "c"]));
    Check(estimator.Warnings.HasFlag(Warnings.FewReports), "warnings");
    estimator.Forget(name: "a");
    string[] names = estimator.GetSourceNames();
    IReadOnlyDictionary<string, double> trust = estimator.GetTrustByName(), weights = estimator.GetRoundWeightsByName();
    Check(names is ["b", "c"] && estimator.IndexOf(name: "c") == 1 && estimator.IndexOf("a") == -1, "names");
    Check(trust["b"] > 0 && weights["c"] > 0, "results by name");

    string file = Path.GetTempFileName();
    estimator.Save(path: file);
    byte[] state = estimator.ToByteArray();
    using Estimator clone = estimator.Clone(), saved = Estimator.Load(path: file), sent = Estimator.Load(state: state);
    Check(clone.RoundCount + saved.RoundCount + sent.RoundCount == 12, "state");
    File.Delete(file);
    Fails<FileNotFoundException>(() => Estimator.Load(file));
    Fails<InvalidDataException>(() => Estimator.Load(new byte[3]));
    estimator.Dispose();
    Fails<ObjectDisposedException>(() => estimator.GetTrust());
}

static void OtherMethods()
{
    Tail points = Tail.Points(points: [(Distance: 1, Chance: 0.5), (4, 0)]);
    Check(points != Tail.Subgaussian && Tail.Moments(count: 4) == Tail.Moments(4), "tails");
    EstimatorOptions[] methods =
    [
        new() { Method = Method.Filter, Scale = 1, Tail = Tail.Moments(4) },
        new() { Method = Method.Binary, Gamma = 0.9, MinGroup = 1, LabelNoise = false, Seed = 7 },
        new() { Method = Method.Gaussian, Scale = 1 },
        new() { Method = Method.Nonparametric, Scale = 1, Tail = points, Horizon = 10 },
        new() { Method = Method.Block, Scale = 1, Tail = Tail.Subgaussian, Directions = 8 },
    ];
    foreach (EstimatorOptions options in methods)
    {
        using var estimator = new Estimator(4, options);
        Check(Math.Abs(estimator.Push([0.0, 1, 0, 1], 1)[0] - 0.5) < 1, "each method estimates");
    }
}

static void Check(bool holds, string what)
{
    if (!holds)
    {
        throw new InvalidProgramException($"broken: {what}");
    }
}

static void NearTwo(double[] estimate) => Check(estimate is [> 1.5 and < 2.5], "the estimate is near 2");

static void Fails<T>(Action call) where T : Exception
{
    try
    {
        call();
    }
    catch (T)
    {
        return;
    }
    Check(false, $"the call throws {typeof(T)}");
}
