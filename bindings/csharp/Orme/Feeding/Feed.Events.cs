namespace Orme;

// The ways to get closed rounds and alerts.
public sealed partial class Feed
{
    private bool delivering;

    /// <summary>
    /// A round has closed. While this has no handler, closed rounds wait in memory for <see cref="TakeRounds"/>.
    /// </summary>
    public event EventHandler<ClosedRound>? RoundClosed;

    /// <summary>
    /// An alert was raised or cleared. While this has no handler, alerts wait in memory for <see cref="TakeAlerts"/>.
    /// </summary>
    public event EventHandler<Alert>? Alerted;

    // During a delivery, events that have left the library are still on their way. A saved state would lack them, and
    // a change would let later ones overtake them.
    private FeedHandle Idle => delivering
        ? throw new InvalidOperationException("an event handler may read the feed, but not change, save or clone it")
        : Open;

    /// <summary>Hands over the closed rounds that wait, in the order of their closing.</summary>
    public IReadOnlyList<ClosedRound> TakeRounds() => Use(open =>
    {
        using Table table = Table.Of(open, Native.orme_feed_take_rounds);
        return ClosedRound.AllIn(table, dim);
    });

    /// <summary>Hands over the alerts that wait, in the order in which they came.</summary>
    public IReadOnlyList<Alert> TakeAlerts() => Use(open =>
    {
        using Table table = Table.Of(open, Native.orme_feed_take_alerts);
        return Alert.AllIn(table);
    });

    private void Change(Action<FeedHandle> change)
    {
        lock (handle)
        {
            change(Idle);
            Deliver();
        }
    }

    private void Deliver()
    {
        (EventHandler<ClosedRound>? onRound, EventHandler<Alert>? onAlert) = (RoundClosed, Alerted);
        bool hasRounds = onRound != null && Native.orme_feed_queued_rounds(handle) > 0;
        bool hasAlerts = onAlert != null && Native.orme_feed_queued_alerts(handle) > 0;
        if (!hasRounds && !hasAlerts)
        {
            return;
        }
        IReadOnlyList<ClosedRound> rounds = hasRounds ? TakeRounds() : [];
        IReadOnlyList<Alert> alerts = hasAlerts ? TakeAlerts() : [];
        var delivery = new Delivery(this);
        delivering = true;
        try
        {
            delivery.Send(onRound, rounds);
            delivery.Send(onAlert, alerts);
        }
        finally
        {
            delivering = false;
        }
        delivery.ThrowIfAnyFailed();
    }
}
