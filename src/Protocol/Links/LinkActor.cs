using Chemotaxis.Protocol.Wire;

namespace Chemotaxis.Protocol;

/// <summary>
/// Stands in for an actor on another machine. Messages told to it come out of the link at the other end,
/// so that coordinator and node need not know whether a network lies between them.
/// </summary>
internal abstract class LinkActor : ReceiveActor, IWithTimers
{
    private static readonly TimeSpan TickLength = TimeSpan.FromSeconds(1);

    private readonly Channel channel = new();
    private long acknowledged;

    protected LinkActor()
    {
        Receive<Message>(message => Transmit(channel.Send(message)));
        Receive<Packet>(OnPacket);
        Receive<Ack>(ack =>
        {
            SilentSeconds = 0;
            Transmit(channel.OnAck(ack.Next));
        });
        Receive<Tick>(_ => OnTick());
        Receive<Recheck>(_ => Acknowledge());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    /// <summary>The link at the other end, once it is known.</summary>
    protected IActorRef? Peer { get; set; }

    /// <summary>
    /// Counted in ticks of this process, so that being frozen is not mistaken for the other's silence.
    /// </summary>
    protected int SilentSeconds { get; set; }

    /// <summary>While this holds, packets go unacknowledged, and the other end soon stops sending.</summary>
    protected virtual bool IsCongested => false;

    protected abstract void Deliver(Message message);

    protected abstract void EverySecond();

    protected override void PreStart() => Self.Tell(new Tick());

    /// <summary>A link that has failed has lost its place in the stream. The node starts over with a new one.</summary>
    public override void AroundPostRestart(Exception cause, object message) => Context.Stop(Self);

    private void OnPacket(Packet packet)
    {
        SilentSeconds = 0;
        if (channel.OnPacket(packet) is { } message)
            Deliver(message);
        // Small messages are acknowledged in bulk, or by the next tick.
        if (
            packet.Data.Length > Channel.PacketBytes / 8
            || channel.Received - acknowledged > Channel.WindowPackets / 16
        )
            Acknowledge();
    }

    private void OnTick()
    {
        SilentSeconds++;
        Acknowledge();
        Transmit(channel.OnTick());
        EverySecond();
        Timers.StartSingleTimer(nameof(Tick), new Tick(), TickLength);
    }

    private void Acknowledge()
    {
        if (IsCongested)
            Timers.StartSingleTimer(nameof(Recheck), new Recheck(), TickLength / 5);
        else
            acknowledged = channel.Received;
        Peer?.Tell(new Ack { Next = acknowledged });
    }

    private void Transmit(List<Packet> packets)
    {
        foreach (var packet in packets)
            Peer?.Tell(packet);
    }

    private sealed record Tick;

    private sealed record Recheck;
}
