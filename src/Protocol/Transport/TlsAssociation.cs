using System.Buffers.Binary;
using Akka.Remote.Transport;
using Google.Protobuf;
using Queue = System.Threading.Channels.Channel;

namespace Chemotaxis.Protocol;

/// <summary>
/// One connection of the <see cref="TlsTransport"/>. Each frame follows its length, as four little-endian bytes.
/// </summary>
internal sealed class TlsAssociation(TlsConnection connection, Address local, Address remote)
    : AssociationHandle(local, remote)
{
    public const int MostFrameBytes = 128_000;

    /// <summary>A full queue makes Akka wait, and try again.</summary>
    private const int MostFramesWaiting = 1024;

    /// <summary>A frozen peer must not keep a closed connection open.</summary>
    private static readonly TimeSpan FlushTime = TimeSpan.FromSeconds(2);

    private readonly System.Threading.Channels.Channel<ByteString> outgoing = Queue.CreateBounded<ByteString>(
        MostFramesWaiting
    );
    private readonly TaskCompletionSource closing = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public override bool Write(ByteString payload) => outgoing.Writer.TryWrite(payload);

    [Obsolete("Akka calls this, though it marks it so.")]
    public override void Disassociate() => Close();

    /// <summary>Frames that were written before are still sent.</summary>
    public void Close()
    {
        outgoing.Writer.TryComplete();
        closing.TrySetResult();
    }

    /// <summary>Runs until either side closes the connection, or it fails.</summary>
    public async Task RunAsync()
    {
        var sending = SendAsync();
        await Task.WhenAny(sending, ReceiveAsync(), closing.Task);
        Close();
        await sending.WaitAsync(FlushTime).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        connection.Dispose();
    }

    private async Task SendAsync()
    {
        await foreach (var payload in outgoing.Reader.ReadAllAsync())
        {
            var frame = new byte[sizeof(int) + payload.Length];
            BinaryPrimitives.WriteInt32LittleEndian(frame, payload.Length);
            payload.CopyTo(frame, sizeof(int));
            await connection.Stream.WriteAsync(frame);
        }
    }

    private async Task ReceiveAsync()
    {
        var handler = await ReadHandlerSource.Task;
        try
        {
            var header = new byte[sizeof(int)];
            while (true)
            {
                await connection.Stream.ReadExactlyAsync(header);
                var length = BinaryPrimitives.ReadInt32LittleEndian(header);
                if (length is < 0 or > MostFrameBytes)
                    return;
                var frame = new byte[length];
                await connection.Stream.ReadExactlyAsync(frame);
                handler.Notify(new InboundPayload(UnsafeByteOperations.UnsafeWrap(frame)));
            }
        }
        finally
        {
            handler.Notify(new Disassociated(DisassociateInfo.Unknown));
        }
    }
}
