using System.Buffers;
using Chemotaxis.Protocol.Wire;
using Google.Protobuf;

namespace Chemotaxis.Protocol;

/// <summary>
/// One end of an ordered stream of messages of any size, over a transport that loses some and drops large frames.
/// Only a window of chunks is ever unacknowledged, so a slow receiver holds the sender back. It has no clock and no I/O.
/// </summary>
internal sealed class Channel
{
    /// <summary>Below Akka's frame limit of 128,000 bytes.</summary>
    public const int ChunkBytes = 96_000;

    public const int WindowBytes = 16 * ChunkBytes, WindowChunks = 512;

    private const int TicksBeforeResending = 3;

    private readonly Queue<Chunk> waiting = new(), inFlight = new();
    private ArrayBufferWriter<byte> arriving = new();
    private long nextToNumber;
    private int bytesInFlight, ticksWithoutProgress;

    /// <summary>The number of chunks received in order, which is what to acknowledge.</summary>
    public long Received { get; private set; }

    public bool IsDrained => waiting.Count + inFlight.Count == 0;

    /// <summary>Queues a message, and returns the chunks to transmit now.</summary>
    public List<Chunk> Send(Message message)
    {
        var bytes = Codec.Encode(message);
        for (var at = 0; at < bytes.Length; at += ChunkBytes)
        {
            var data = UnsafeByteOperations.UnsafeWrap(bytes.AsMemory(at, Math.Min(ChunkBytes, bytes.Length - at)));
            waiting.Enqueue(new() { Sequence = nextToNumber++, EndsMessage = at + data.Length == bytes.Length, Data = data });
        }
        return FillWindow();
    }

    /// <summary>Returns the chunks to transmit now.</summary>
    public List<Chunk> OnAck(long next)
    {
        while (inFlight.TryPeek(out var oldest) && oldest.Sequence < next)
            {
bytesInFlight = bytesInFlight - inFlight.Dequeue().Data.Length;
ticksWithoutProgress = 0;
}
        return FillWindow();
    }

    /// <summary>Returns the chunks to transmit again, once they have gone unacknowledged for a few ticks.</summary>
    public List<Chunk> OnTick()
    {
        ticksWithoutProgress = inFlight.Count == 0 ? 0 : ticksWithoutProgress + 1;
        return ticksWithoutProgress % TicksBeforeResending == 0 ? [.. inFlight] : [];
    }

    /// <summary>Returns the message that this chunk completes, if any. A chunk out of turn is ignored, and will come again.</summary>
    public Message? OnChunk(Chunk chunk)
    {
        if (chunk.Sequence != Received) return null;
        Received++;
        arriving.Write(chunk.Data.Span);
        if (!chunk.EndsMessage) return null;
        var whole = arriving;
arriving = new();
        return Codec.Decode(whole.WrittenSpan);
    }

    private List<Chunk> FillWindow()
    {
        List<Chunk> due = [];
        while (bytesInFlight < WindowBytes && inFlight.Count < WindowChunks && waiting.TryDequeue(out var chunk))
        {
            inFlight.Enqueue(chunk);
            bytesInFlight += chunk.Data.Length;
            due.Add(chunk);
        }
        return due;
    }
}
