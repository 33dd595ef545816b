using System.Runtime.InteropServices;
using Google.Protobuf;
using static Chemotaxis.Protocol.Wire.Envelope;

namespace Chemotaxis.Protocol.Wire;

/// <summary>Messages to protobuf and back, field by field.</summary>
internal static class Codec
{
    public static byte[] Encode(Message message) => Wrap(message).ToByteArray();

    public static Message Decode(ReadOnlySpan<byte> bytes) => Unwrap(Parser.ParseFrom(bytes));

    private static Envelope Wrap(Message message) =>
        message switch
        {
            RequestWork request => new Envelope { Request = Pack(request) },
            StoreChunk store => new Envelope { Chunk = Pack(store) },
            JobFailed failed => new Envelope
            {
                Failure = new() { Job = failed.Job, Cause = failed.Cause },
            },
            NodeLeft => new Envelope { Left = true },
            RunJob job => new Envelope { Job = Pack(job) },
            DropJob drop => new Envelope { Drop = drop.Job },
            ChunksStored stored => new Envelope { Stored = stored.Bytes },
            Bundle bundle => new Envelope { Bundle = new() { Messages = { bundle.Messages.Select(Wrap) } } },
            HandBack => new Envelope { HandBack = true },
            _ => throw new ArgumentException($"{message.GetType().Name} has no wire form.", nameof(message)),
        };

    private static Message Unwrap(Envelope envelope) =>
        envelope.BodyCase switch
        {
            BodyOneofCase.Request => Unpack(envelope.Request),
            BodyOneofCase.Chunk => Unpack(envelope.Chunk),
            BodyOneofCase.Failure => new JobFailed(envelope.Failure.Job, envelope.Failure.Cause),
            BodyOneofCase.Left => new NodeLeft(),
            BodyOneofCase.Job => Unpack(envelope.Job),
            BodyOneofCase.Drop => new DropJob(envelope.Drop),
            BodyOneofCase.Stored => new ChunksStored(envelope.Stored),
            BodyOneofCase.HandBack => new HandBack(),
            BodyOneofCase.Bundle => new Bundle([.. envelope.Bundle.Messages.Select(Unwrap)]),
            _ => throw new InvalidDataException("The message is of an unknown kind."),
        };

    private static Types.Request Pack(RequestWork request) =>
        new()
        {
            Node = request.Node,
            Threads = request.Threads,
            Holding = { request.Holding.ToDictionary(held => held.Job, held => held.Seconds) },
            Trajectories = request.Counters.Trajectories,
            EstimatedSeconds = request.Counters.EstimatedSeconds,
            BusySeconds = request.Counters.BusySeconds,
            MemoryUsed = request.Memory.Used,
            MemoryLimit = request.Memory.Limit,
        };

    private static RequestWork Unpack(Types.Request request) =>
        new(
            request.Node,
            request.Threads,
            [.. request.Holding.Select(held => new Held(held.Key, held.Value))],
            new(request.Trajectories, request.EstimatedSeconds, request.BusySeconds),
            new(request.MemoryUsed, request.MemoryLimit)
        );

    private static Types.Job Pack(RunJob job) =>
        new()
        {
            Id = job.Job,
            Point = PointText.Write(job.Spec.Point),
            Seed = job.Spec.Seed,
            Tracks = job.Spec.Recording.Tracks,
            Cells = job.Spec.Recording.Cells,
            Analyses = { job.Spec.Recording.Analyses },
            Observables =
            {
                job.Spec.Recording.Observables.Select(each => new Types.TypedObservable
                {
                    Name = each.Name,
                    Expression = each.Expression,
                    Constants = each.Constants,
                }),
            },
            Replicates = Pack(job.Replicates),
            TileSize = job.Tiling.Size,
            FewestInTile = job.Tiling.Fewest,
            CheckpointEvery = job.CheckpointEvery,
            Checkpoint = Pack(job.Checkpoint),
        };

    private static RunJob Unpack(Types.Job job) =>
        new(
            job.Id,
            new(
                PointText.Read(job.Point),
                job.Seed,
                new(
                    job.Tracks,
                    job.Cells,
                    [.. job.Analyses],
                    [.. job.Observables.Select(each => new Observable(each.Name, each.Expression, each.Constants))]
                )
            ),
            Unpack(job.Replicates),
            new(job.TileSize, job.FewestInTile),
            job.CheckpointEvery,
            Unpack(job.Checkpoint)
        );

    private static Types.ResultChunk Pack(StoreChunk store) =>
        new()
        {
            Job = store.Job,
            PointId = store.Chunk.Batch.PointId,
            Replicates = Pack(store.Chunk.Batch.Replicates),
            FromStep = store.Chunk.FromStep,
            Rows =
            {
                store.Chunk.Rows.Select(rows => new Types.Block
                {
                    Table = rows.Table.Name,
                    Names = { rows.Names },
                    Values = ByteString.CopyFrom(MemoryMarshal.AsBytes(rows.Values.AsSpan())),
                }),
            },
            Checkpoint = Pack(store.Chunk.Checkpoint),
        };

    private static StoreChunk Unpack(Types.ResultChunk chunk) =>
        new(
            chunk.Job,
            new(
                new(chunk.PointId, Unpack(chunk.Replicates)),
                chunk.FromStep,
                [
                    .. chunk.Rows.Select(block => new Rows(
                        Tables.Named(block.Table),
                        MemoryMarshal.Cast<byte, double>(block.Values.Span).ToArray()
                    )
                    {
                        Names = [.. block.Names],
                    }),
                ],
                Unpack(chunk.Checkpoint)
            )
        );

    private static Types.Span Pack(Replicates replicates) => new() { First = replicates.First, End = replicates.End };

    private static Replicates Unpack(Types.Span span) => new(span.First, span.End);

    private static Types.State? Pack(Checkpoint? checkpoint) =>
        checkpoint is null
            ? null
            : new()
            {
                Tile = Pack(checkpoint.Tile),
                Step = checkpoint.Step,
                Time = checkpoint.Time,
                Data = UnsafeByteOperations.UnsafeWrap(checkpoint.State),
            };

    private static Checkpoint? Unpack(Types.State? state) =>
        state is null ? null : new(Unpack(state.Tile), state.Step, state.Time, state.Data.ToByteArray());
}
