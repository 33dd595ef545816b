namespace Chemotaxis.Coordinator;

/// <summary>
/// A results folder that has been recovered from whatever ended its last run, and is ready for more rows.
/// </summary>
internal sealed class OpenFolder : IDisposable
{
    private readonly List<Part> parts;
    private readonly Journal journal;
    private readonly Task claiming = Task.CompletedTask;
    private readonly CancellationTokenSource endClaim = new();
    private readonly CancellationToken stop;
    private bool hasWarned;

    private OpenFolder(
        FolderLease lease,
        Journal journal,
        Provenance provenance,
        IReadOnlyList<LabelledPoint> points,
        RunLog log,
        Recording output,
        CancellationToken cancel
    )
    {
        Lease = lease;
        stop = cancel;
        OfRun = provenance with { Output = output };
        this.journal = journal;
        Provenance = provenance;
        Points = points;
        // A new journal holds nothing, so the run need not wait for it until it publishes.
        var isNew = journal.IsNew && Tables.All.All(table => lease.Folder.FilesOf(table).Count == 0);
        List<Part> journaled = isNew ? [] : [.. Claim(journal, lease.Folder, cancel).Parts];
        PartWriter.Settle(lease, journaled);
        var contents = FolderContents.Of(lease.Folder, provenance, journaled).Require(log.Say);
        if (contents.Unjournaled is { Count: > 0 } adopted)
            journal.Record(adopted.ConvertAll(JournalState.Adding), cancel);
        parts = [.. contents.Parts];
        Done = contents.Done;
        Outputs = contents.Outputs;
        if (contents.Unjournaled.Count > 0)
            WarnOfUnknownPoints(log);
        if (parts.Count > 0 && PartList.OfState(lease.Folder, provenance)?.Count != parts.Count)
            PartList.Save(lease, parts, provenance);
        Accumulators = AccumulatorCache.Load(lease.Folder, parts);

        var segments = Segment.ScanAll(Holder.LatestWorkFolder(lease.Folder)).Segments;
        if (segments.Find(segment => segment.IsForeignTo(provenance)) is { } foreign)
            throw Damage.NeedsRepair(lease.Folder, Damage.Foreign(foreign.Path));
        NextSegment = segments.Select(segment => segment.Number + 1).Append(contents.NextNumber).Max();
        foreach (var found in segments)
        {
            var segment = found.Beyond(Done);
            if (segment.Entries.Count == 0)
            {
                File.Delete(segment.Path);
                continue;
            }
            Accumulators = Accumulators.Add(Accumulator.Sources.SelectMany(segment.Read));
            Unpublished.Add(segment.Number < contents.NextNumber ? Renumbered(segment) : segment);
        }
        Checkpoints = new(lease, OfRun, Done);
        if (isNew)
            claiming = Task.Factory.StartNew(
                () => Claim(journal, lease.Folder, endClaim.Token),
                endClaim.Token,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
    }

    public FolderLease Lease { get; }
    public Provenance Provenance { get; }

    /// <summary>The same, with the output that this run records. That may be less than the folder's.</summary>
    public Provenance OfRun { get; }

    /// <summary>Of all that was done when the folder was opened, and, if it has observables, of all since.</summary>
    public StoredOutputs Outputs { get; }

    /// <summary>The campaign's points, and then those of earlier campaigns here.</summary>
    public IReadOnlyList<LabelledPoint> Points { get; }

    public Coverage Done { get; }

    /// <summary>Of all that was done when the folder was opened, and of the additions since.</summary>
    public Accumulators Accumulators { get; private set; }

    /// <summary>Durable rows that the last run did not get into Parquet.</summary>
    public List<Segment> Unpublished { get; } = [];

    public CheckpointStore Checkpoints { get; }
    public int NextSegment { get; private set; }

    /// <summary>Takes over the journal, which the caller has not used yet or has only read.</summary>
    public static OpenFolder Recover(
        FolderLease lease,
        Journal journal,
        Provenance provenance,
        IReadOnlyList<LabelledPoint> points,
        RunLog log,
        CancellationToken cancel,
        Recording? output = null
    )
    {
        try
        {
            return new(lease, journal, provenance, points, log, output ?? provenance.Output, cancel);
        }
        catch
        {
            journal.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Makes a segment visible. The journal is the commit point: no file is shown before it is listed there.
    /// </summary>
    public void Publish(Segment segment, CancellationToken cancel) =>
        Commit(
            PartWriter.Stage(Lease, segment, Provenance, cancel),
            (Provenance.Stamped(segment.Stamp) ?? Provenance).Output,
            cancel
        );

    /// <summary>Publishes what the last run left in the spool, without waiting for a run to do so.</summary>
    public void PublishLeftovers(CancellationToken cancel)
    {
        foreach (var segment in Unpublished)
            Publish(segment, cancel);
        Unpublished.Clear();
    }

    /// <summary>Gives more output to trajectories that are in the tables. It is for the time before a run.</summary>
    public void Add(
        Addition addition,
        IReadOnlyList<Table> tables,
        Func<Table, IEnumerable<(string PointId, Rows Rows)>> read,
        CancellationToken cancel
    )
    {
        var provenance = Provenance with { Output = addition.Step.After };
        var content = new PartContent(NextSegment++, tables, addition.Batches, provenance, read, addition);
        Commit(PartWriter.Stage(Lease, content, cancel), addition.Step.After, cancel);
        Accumulators = Accumulators.Add(Accumulator.Sources.Intersect(tables).SelectMany(read));
    }

    /// <summary>Rows that were copied in, or whose description was lost, may belong to no known point.</summary>
    public void WarnOfUnknownPoints(RunLog log)
    {
        var unknown = Done.PointIds.Except(Points.Select(each => each.Point.Id)).Count();
        if (unknown == 0 || hasWarned)
            return;
        hasWarned = true;
        log.Say(
            $"warning: The folder has rows, but no parameters, for {Readable.Count(unknown, "point")}. "
                + "They are kept, and enter the summary when a campaign names those points."
        );
    }

    /// <param name="accumulators">Of exactly the parts published so far.</param>
    public List<SummaryRow> Summarize(Accumulators accumulators, Func<string, Accumulator, bool?> isMet)
    {
        var statistics = Statistic.Of(Provenance.Output);
        List<SummaryRow> rows =
        [
            .. from point in Points
            let sums = accumulators[point.Point.Id]
            select WithoutPartialObservables(SummaryRow.Of(point, sums, statistics, isMet(point.Point.Id, sums))),
        ];
        Summary.Save(Lease, rows, Provenance, parts);
        AccumulatorCache.Save(Lease, accumulators, parts);
        return rows;
    }

    public void Dispose()
    {
        // A stop ends the claim only now, since it has rows to publish first.
        using var stopping = stop.Register(endClaim.Cancel);
        // A fault of the journal matters only if something was to be written to it, and was thrown then.
        claiming.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        endClaim.Dispose();
        journal.Dispose();
    }

    /// <summary>
    /// A mean over only some of a point's trajectories would pass for one over all, so it is left out.
    /// </summary>
    private SummaryRow WithoutPartialObservables(SummaryRow row)
    {
        if (Provenance.Output.Observables.Count == 0)
            return row;
        var outputs = Outputs
            .Split(new(row.Point.Id, new(0, int.MaxValue)))
            .Select(piece => piece.Output)
            .OfType<Recording>();
        var partial = outputs.SelectMany(output => Provenance.Output.Observables.Except(output.Observables));
        HashSet<string> names = [.. partial.SelectMany(each => new[] { each.Name, Statistic.LastOf(each.Name) })];
        return names.Count == 0
            ? row
            : row with
            {
                Estimates = [.. row.Statistics.Select(each => names.Contains(each.Name) ? null : row[each])],
            };
    }

    private void Commit(Part part, Recording output, CancellationToken cancel)
    {
        claiming.WaitAsync(cancel).GetAwaiter().GetResult();
        journal.Record([JournalState.Adding(part)], cancel);
        PartWriter.Reveal(Lease, part);
        parts.Add(part);
        // Only the summary of observables asks what was published during a run.
        foreach (var batch in Provenance.Output.Observables.Count > 0 ? part.Batches : [])
            Outputs.Set(batch, output);
        PartList.Save(Lease, parts, Provenance);
    }

    private static JournalState Claim(Journal journal, ResultsFolder folder, CancellationToken cancel)
    {
        try
        {
            return journal.Claim(cancel);
        }
        catch (InvalidDataException fault)
        {
            throw Damage.NeedsRepair(
                folder,
                $"The journal of {folder.Root} is damaged ({fault.Message.TrimEnd('.')}).",
                fault
            );
        }
    }

    /// <summary>
    /// A segment whose number a part has taken: a superseded coordinator wrote more to it after it was read.
    /// </summary>
    private Segment Renumbered(Segment segment)
    {
        var renamed = segment with { Number = NextSegment, Path = Lease.PathOf(Segment.NameOf(NextSegment++)) };
        Durable.Move(segment.Path, renamed.Path);
        return renamed;
    }
}
