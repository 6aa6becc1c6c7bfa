// The C# program of the cross-language test. ../README.md states the protocol.
using System.Text;
using Orme;

const int Sources = 12, Half = 10;
string[] stems = ["roof", "Müller", "東京", "🌡"];
bool resume = args[0] == "resume";

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
Console.WriteLine($"locale {0.5}");
if (args[0] == "review")
{
    Tables.PrintReviews(args[1]);
    return;
}
if (args[0] is "feed-start" or "feed-resume")
{
    Array.ForEach(args[2..], folder => Tables.PrintFeed(args[1], folder, resume: args[0] == "feed-resume"));
    return;
}
foreach (string folder in args[1..])
{
    Run("panel", folder, () => new(Sources, new() { Epsilon = 0.2, Window = 16 }));
    Run("filter", folder, () => new(Sources, new() { Method = Method.Filter, Epsilon = 0.2, Scale = 0.3 }));
    Run("named", folder, () => new(new() { Epsilon = 0.25, Minimum = -0.25 }));
}

void Run(string name, string folder, Func<Estimator> create)
{
    string file = Path.Combine(folder, $"{name}.orme");
    using Estimator estimator = resume ? Estimator.Load(file) : create();
    foreach (int t in Enumerable.Range(resume ? Half : 0, Half))
    {
        Print("estimate", Push(estimator, t));
        Print("error", estimator.GetStandardError());
        Console.WriteLine($"warnings {(int)estimator.Warnings}");
    }
    Console.WriteLine($"case {name} {estimator.RoundCount}");
    Print("trust", estimator.GetTrust());
    Print("weights", estimator.GetRoundWeights());
    if (estimator.HasNamedSources)
    {
        Console.WriteLine($"names {string.Join(' ', estimator.GetSourceNames())}");
    }
    if (!resume)
    {
        estimator.Save(file);
    }
}

double[] Push(Estimator estimator, int t)
{
    long x = 20231 + 7919 * t;
    double Draw() => (x = x * 48271 % 2147483647) / 2147483647.0;
    double Value(int s, int j) =>
        (Draw(), Draw()) is (double u, >= 0.05) ? (u - 0.5) + (t + j + (s < 2 ? 3 : 0)) : double.NaN;
    double[] Row(int s) => [.. Enumerable.Range(0, 2 + t % 3).Select(j => Value(s, j))];
    double[][] reports = [.. Enumerable.Range(0, Sources).Select(Row)];
    if (!estimator.HasNamedSources)
    {
        return estimator.Push(reports);
    }
    int[] present = [.. Enumerable.Range(0, Sources).Select(i => (5 * i + t) % Sources).Where(s => (s + t) % 7 != 0)];
    return estimator.Push(
        Array.ConvertAll(present, s => reports[s]),
        Array.ConvertAll(present, s => 1.0 + s % 3),
        present.Select(s => $"{stems[s % 4]}-{s}"));
}

static void Print(string label, double[] values) => Console.WriteLine($"{label} {Tables.Bits(values)}");
