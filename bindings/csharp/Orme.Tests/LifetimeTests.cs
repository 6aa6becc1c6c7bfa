using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using Xunit.Abstractions;

namespace Orme.Tests;

public class LifetimeTests(ITestOutputHelper output)
{
    private void AssertFlat(string what, int steps, long megabytes, Action step)
    {
        long start = Environment.WorkingSet;
        long peak = start;
        for (int done = 1; done <= steps; done++)
        {
            step();
            peak = done % (steps / 50) == 0 ? Math.Max(peak, Environment.WorkingSet) : peak;
        }
        output.WriteLine($"{what}: resident memory rose by at most {(peak - start) >> 20} MB");
        Assert.InRange((peak - start) >> 20, 0, megabytes);
    }

    [Fact, Trait("Wine", "Hangs at an exception that leaves a call made by reflection")]
    public void EveryUseAfterDisposeThrows()
    {
        Estimator closed = ByName();
        closed.Dispose();
        closed.Dispose();
        Action[] uses =
        [
            () => closed.Push(Sound), () => closed.Push(new float[1], 1), () => closed.Push(new double[1, 1]),
            () => closed.Push(Named(Sound)), () => closed.CopyEstimateTo(new float[1]), () => closed.Threads = 1,
            () => closed.Save("a"), () => closed.Forget("a"), () => closed.IndexOf("a"), () => closed.Note = "a",
        ];
        Assert.All(uses, use => Fails<ObjectDisposedException>("Orme.Estimator'", use));
        var readers = typeof(Estimator).GetMethods()
            .Where(method => method.DeclaringType == typeof(Estimator))
            .Where(method => method.GetParameters().Length == 0 && method.Name != "Dispose");
        Assert.All(readers, reader => Assert.IsType<ObjectDisposedException>(
            Record.Exception(() => reader.Invoke(closed, null))?.InnerException));
    }

    [Fact]
    public async Task DisposingDuringPushesOnOtherThreadsIsSafe()
    {
        double[][] reports = Noise(1, 20, 200, 2);
        for (int trial = 0; trial < 20; trial++)
        {
            Estimator estimator = ByPosition(20);
            var busy = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            void PushForever()
            {
                while (estimator.Push(reports).Length == 200)
                {
                    busy.TrySetResult();
                }
            }
            Task Start() => Task.Factory.StartNew(PushForever, TaskCreationOptions.LongRunning);
            Task[] workers = [Start(), Start(), Start()];
            await Task.WhenAny([busy.Task, .. workers]);
            estimator.Dispose();
            await Assert.AllAsync(workers, worker => Assert.ThrowsAsync<ObjectDisposedException>(() => worker));
        }
    }

    [Fact]
    public void EachThreadGetsItsOwnError() =>
        Parallel.For(1, 2000, n => Fails<ArgumentException>($"\"-{n}\"", () => new Estimator(new() { Window = -n })));

    [Fact, Trait("Needs", "Host")]
    public void DisposingFreesAtOnce()
    {
        // Each holds over 10 kB, so together they would pass 1,000 MB.
        using Estimator model = ByPosition(5);
        model.Push(Noise(1, 5, 512, 0));
        AssertFlat("100,000 disposed clones", 100_000, 200, () => model.Clone().Dispose());
    }

    [Fact, Trait("Needs", "Host")]
    public void DroppedEstimatorsAreFreedByTheProgramsOwnCollections()
    {
        using Estimator model = ByPosition(5);
        model.Push(Noise(1, 5, 512, 0));
        AssertFlat("100,000 dropped clones", 100, 200, () =>
        {
            Assert.All(Enumerable.Range(0, 1000), _ => model.Clone());
            GC.Collect();
            GC.WaitForPendingFinalizers();
        });
    }

    [Fact]
    public void TheCollectorIsToldOfNativeMemoryButNeverOrderedToRun()
    {
        using var file = new PEReader(File.OpenRead(typeof(Estimator).Assembly.Location));
        MetadataReader code = file.GetMetadataReader();
        string[] calls = [.. code.MemberReferences.Select(call => code.GetString(code.GetMemberReference(call).Name))];
        Assert.Contains(nameof(GC.AddMemoryPressure), calls);
        Assert.DoesNotContain(nameof(GC.Collect), calls);
        Assert.DoesNotContain(nameof(GC.WaitForPendingFinalizers), calls);
    }

    [Fact, Trait("Needs", "Host")]
    public void LongReportsLeaveMemoryFlat()
    {
        var random = new Random(1);
        float[][] values = [.. Enumerable.Range(0, 10_000_000).Select(_ => random.NextSingle()).Chunk(1_000_000)];
        using Estimator estimator = ByPosition(10);
        void PushFreshArrays()
        {
            // An array that stayed pinned would never be collected.
            estimator.Push(Array.ConvertAll(values, row => row[..]));
            GC.Collect();
        }
        Assert.All(Enumerable.Range(0, 3), _ => PushFreshArrays());
        AssertFlat("50 rounds of 40 MB", 50, 200, PushFreshArrays);
    }
}
