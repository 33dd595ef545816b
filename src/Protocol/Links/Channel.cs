using System.Buffers;
using Chemotaxis.Protocol.Wire;
using Google.Protobuf;

namespace Chemotaxis.Protocol;

/// <summary>
/// One end of an ordered stream of messages of any size, over a transport that loses some and drops large frames.
/// Only a window of packets is ever unacknowledged, so a slow receiver holds the sender back. It has no clock and no
/// I/O.
/// </summary>
internal sealed class Channel
{
    /// <summary>Below Akka's frame limit of 128,000 bytes.</summary>
    public const int PacketBytes = 96_000;

    public const int WindowBytes = 16 * PacketBytes,
        WindowPackets = 512;

    private const int TicksBeforeResending = 3;

    private readonly Queue<Packet> waiting = new(),
        inFlight = new();
    private ArrayBufferWriter<byte> arriving = new();
    private long nextToNumber;
    private int bytesInFlight,
        ticksWithoutProgress;

    /// <summary>The number of packets received in order, which is what to acknowledge.</summary>
    public long Received { get; private set; }

    public bool IsDrained => waiting.Count + inFlight.Count == 0;

    /// <summary>Queues a message, and returns the packets to transmit now.</summary>
    public List<Packet> Send(Message message)
    {
        var bytes = Codec.Encode(message);
        for (var at = 0; at < bytes.Length; at += PacketBytes)
        {
            var data = UnsafeByteOperations.UnsafeWrap(bytes.AsMemory(at, Math.Min(PacketBytes, bytes.Length - at)));
            waiting.Enqueue(
                new()
                {
                    Sequence = nextToNumber++,
                    EndsMessage = at + data.Length == bytes.Length,
                    Data = data,
                }
            );
        }
        return FillWindow();
    }

    /// <summary>Returns the packets to transmit now.</summary>
    public List<Packet> OnAck(long next)
    {
        while (inFlight.TryPeek(out var oldest) && oldest.Sequence < next)
        {
            bytesInFlight = bytesInFlight - inFlight.Dequeue().Data.Length;
            ticksWithoutProgress = 0;
        }
        return FillWindow();
    }

    /// <summary>Returns the packets to transmit again, once they have gone unacknowledged for a few ticks.</summary>
    public List<Packet> OnTick()
    {
        ticksWithoutProgress = inFlight.Count == 0 ? 0 : ticksWithoutProgress + 1;
        return ticksWithoutProgress % TicksBeforeResending == 0 ? [.. inFlight] : [];
    }

    /// <summary>
    /// Returns the message that this packet completes, if any. A packet out of turn is ignored, and will come again.
    /// </summary>
    public Message? OnPacket(Packet packet)
    {
        if (packet.Sequence != Received)
            return null;
        Received++;
        arriving.Write(packet.Data.Span);
        if (!packet.EndsMessage)
            return null;
        var whole = arriving;
        arriving = new();
        return Codec.Decode(whole.WrittenSpan);
    }

    private List<Packet> FillWindow()
    {
        List<Packet> due = [];
        while (bytesInFlight < WindowBytes && inFlight.Count < WindowPackets && waiting.TryDequeue(out var packet))
        {
            inFlight.Enqueue(packet);
            bytesInFlight += packet.Data.Length;
            due.Add(packet);
        }
        return due;
    }
}
