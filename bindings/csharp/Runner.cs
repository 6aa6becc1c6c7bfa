// Runs the tests in their own process, for test-on. `dotnet test` cannot start a test host under an emulator.
using Xunit.Abstractions;
using Xunit.Sdk;

var tests = typeof(Sink).Assembly;
var sink = new Sink();
var defaults = new Defaults();
using var framework = new XunitTestFramework(new NullMessageSink());
framework.GetDiscoverer(new ReflectionAssemblyInfo(tests)).Find(includeSourceInformation: false, sink, defaults);
sink.Discovered.Task.Wait();
IEnumerable<ITestCase> portable = sink.Cases.Where(one =>
    !one.Traits.ContainsKey("Needs") && !(OperatingSystem.IsWindows() && one.Traits.ContainsKey("Wine")));
framework.GetExecutor(tests.GetName()).RunTests(portable, sink, defaults);
ITestAssemblyFinished end = sink.Finished.Task.Result;
Console.WriteLine($"{end.TestsRun - end.TestsFailed - end.TestsSkipped} passed, {end.TestsFailed} failed");
return end.TestsRun > 0 && !sink.Failed ? 0 : 1;

internal sealed class Sink : Xunit.LongLivedMarshalByRefObject, IMessageSink
{
    public List<ITestCase> Cases { get; } = [];

    public TaskCompletionSource Discovered { get; } = new();

    public TaskCompletionSource<ITestAssemblyFinished> Finished { get; } = new();

    public bool Failed { get; private set; }

    public bool OnMessage(IMessageSinkMessage message)
    {
        switch (message)
        {
            case ITestCaseDiscoveryMessage found:
                Cases.Add(found.TestCase);
                break;
            case IDiscoveryCompleteMessage:
                Discovered.SetResult();
                break;
            case IFailureInformation failure:
                Failed = true;
                Console.WriteLine($"{(failure as ITestFailed)?.Test.DisplayName}: {failure.Messages[0]}");
                break;
            case ITestAssemblyFinished end:
                Finished.SetResult(end);
                break;
        }
        return true;
    }
}

internal sealed class Defaults : ITestFrameworkDiscoveryOptions, ITestFrameworkExecutionOptions
{
    private readonly Dictionary<string, object?> values = [];

    public TValue GetValue<TValue>(string name) => values.GetValueOrDefault(name) is TValue value ? value : default!;

    public void SetValue<TValue>(string name, TValue value) => values[name] = value;
}
