using System.Collections.Immutable;
using Chemotaxis.Coordinator.Events;
using Google.Protobuf;

namespace Chemotaxis.Coordinator;

/// <summary>The state that the journal's events add up to: who owns the folder, and which parts it has.</summary>
internal sealed record JournalState(string Owner, ImmutableSortedDictionary<int, PartAdded> Added)
{
    public static readonly JournalState Empty = new("", ImmutableSortedDictionary<int, PartAdded>.Empty);

    public IEnumerable<Part> Parts =>
        Added.Values.Select(part => new Part(
            part.Number,
            [.. part.Files.Select(file => new PartFile(Tables.Named(file.Table), file.Name, file.Bytes))],
            [.. part.Runs.Select(run => new Batch(run.PointId, new(run.First, run.End)))]
        ));

    public static PartAdded Adding(Part part) =>
        new()
        {
            Number = part.Number,
            Files =
            {
                part.Files.Select(file => new StoredFile
                {
                    Table = file.Table.Name,
                    Name = file.Name,
                    Bytes = file.Bytes,
                }),
            },
            Runs =
            {
                part.Batches.Select(batch => new StoredRun
                {
                    PointId = batch.PointId,
                    First = batch.Replicates.First,
                    End = batch.Replicates.End,
                }),
            },
        };

    /// <summary>
    /// Applying an event twice changes nothing, because a write that seemed to fail may have been committed.
    /// </summary>
    public JournalState Apply(IMessage happened) =>
        happened switch
        {
            FolderClaimed claimed => this with { Owner = claimed.Owner },
            PartAdded part => this with { Added = Added.SetItem(part.Number, part) },
            PartsDiscarded discarded => this with { Added = Added.RemoveRange(discarded.Numbers) },
            LedgerSnapshot snapshot => new(
                snapshot.Owner,
                snapshot.Parts.ToImmutableSortedDictionary(part => part.Number, part => part)
            ),
            _ => throw new InvalidDataException("The journal holds an event of an unknown kind."),
        };

    public LedgerSnapshot Snapshot() => new() { Owner = Owner, Parts = { Added.Values } };
}
