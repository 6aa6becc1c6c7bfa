namespace Orme;

/// <summary>Raises events. None can be had again, so a handler that throws must not stop the rest.</summary>
internal sealed class Delivery(object sender)
{
    private readonly List<Exception> failures = [];

    public void Send<T>(EventHandler<T>? handlers, IReadOnlyList<T> events)
    {
        EventHandler<T>[] each = [.. handlers?.GetInvocationList().Cast<EventHandler<T>>() ?? []];
        foreach (T one in events)
        {
            foreach (EventHandler<T> handler in each)
            {
                try
                {
                    handler(sender, one);
                }
                catch (Exception failure)
                {
                    failures.Add(failure);
                }
            }
        }
    }

    public void ThrowIfAnyFailed()
    {
        if (failures.Count > 0)
        {
            throw new AggregateException("The call took effect, but an event handler threw.", failures);
        }
    }
}
