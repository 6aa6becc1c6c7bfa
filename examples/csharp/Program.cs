// Federated averaging with hostile clients. Forty clients fit one linear model, each on data of its own. Six collude:
// they train toward another model, and claim a huge number of samples. The server tries three ways to average.
//
// After scripts/package csharp:  dotnet run --project examples/csharp
using Orme;

const int Clients = 40, Hostile = 6, Dim = 50, Rounds = 60;

var random = new Random(1);
float[] truth = Client.Normals(random, Dim);
float[] decoy = [.. truth.Select(value => value + 1)];
Client[] clients =
[
    .. Enumerable.Range(0, Clients).Select(index => index < Hostile
        ? new Client($"hostile-{index}", decoy, samples: 100, reportedSamples: 1_000_000, random)
        : new Client($"client-{index}", truth, samples: 80 + index, reportedSamples: 80 + index, random))
];
string[] names = [.. clients.Select(client => client.Name)];
double[] sampleCounts = [.. clients.Select(client => (double)client.ReportedSamples)];

using var estimator = new Estimator(new EstimatorOptions { Epsilon = 0.2 });

Console.WriteLine($"Distance from the true model after {Rounds} rounds:");
Train("plain mean", updates => WeightedMean(updates, firstClient: 0));
Train("orme", updates => estimator.Push(updates.AsSpan(), Dim, sampleCounts, names));
Train("mean of the sound alone", updates => WeightedMean(updates, firstClient: Hostile));

var suspects = estimator.GetTrustByName().OrderBy(source => source.Value).Take(Hostile).Select(source => source.Key);
Console.WriteLine($"Least trusted: {string.Join(' ', suspects)}");
foreach (string warning in estimator.Warnings.Describe())
{
    Console.WriteLine($"Warning: {warning}");
}

void Train(string rule, Func<float[], double[]> average)
{
    float[] model = new float[Dim];
    float[] updates = new float[Clients * Dim];
    for (int round = 0; round < Rounds; round++)
    {
        for (int index = 0; index < Clients; index++)
        {
            clients[index].WriteUpdate(model, updates.AsSpan(index * Dim, Dim));
        }
        model = [.. model.Zip(average(updates), (value, step) => value + (float)step)];
    }
    double distance = Math.Sqrt(model.Zip(truth, (a, b) => (a - b) * (a - b)).Sum());
    Console.WriteLine($"  {rule,-26}{distance:F3}");
}

double[] WeightedMean(float[] updates, int firstClient)
{
    double total = sampleCounts[firstClient..].Sum();
    double[] mean = new double[Dim];
    for (int at = firstClient * Dim; at < updates.Length; at++)
    {
        mean[at % Dim] += updates[at] * sampleCounts[at / Dim] / total;
    }
    return mean;
}

/// <summary>Holds noisy samples of a linear model, which never leave it.</summary>
internal sealed class Client
{
    private const float LearningRate = 0.3f;

    private readonly float[][] inputs;
    private readonly float[] targets;

    public Client(string name, float[] model, int samples, int reportedSamples, Random random)
    {
        (Name, ReportedSamples) = (name, reportedSamples);
        inputs = [.. Enumerable.Range(0, samples).Select(_ => Normals(random, model.Length))];
        targets = [.. inputs.Zip(Normals(random, samples), (input, noise) => Dot(input, model) + noise)];
    }

    public string Name { get; }

    public int ReportedSamples { get; }

    public static float[] Normals(Random random, int count) =>
    [
        .. Enumerable.Range(0, count).Select(_ =>
            (float)(Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble())))
    ];

    /// <summary>One step of gradient descent on the squared error.</summary>
    public void WriteUpdate(float[] model, Span<float> update)
    {
        update.Clear();
        foreach ((float[] input, float target) in inputs.Zip(targets))
        {
            float step = LearningRate * (target - Dot(input, model)) / inputs.Length;
            for (int j = 0; j < update.Length; j++)
            {
                update[j] += step * input[j];
            }
        }
    }

    private static float Dot(float[] a, float[] b)
    {
        float sum = 0;
        for (int j = 0; j < a.Length; j++)
        {
            sum += a[j] * b[j];
        }
        return sum;
    }
}
