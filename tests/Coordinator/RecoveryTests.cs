using Chemotaxis.Coordinator;
using Microsoft.Data.Sqlite;

namespace Chemotaxis.Tests;

/// <summary>The real files and the real SQLite journal, left as a crash would leave them.</summary>
public class RecoveryTests : Sandbox
{
    private const string Text = $"replicates = 8\n{Make.Tiny}[output]\ntracks = 6\ncells = 2";

    private static readonly Campaign Campaign = Make.Campaign(Text),
        Reseeded = Make.Campaign("seed = 2\n" + Text);
    private static readonly Provenance Own = FolderSetup.ProvenanceOf(Campaign);
    private static readonly Point Point = Campaign.Points[0].Point;
    private static readonly RunLog Quiet = new(_ => { });

    public static TheoryData<int> Steps => [.. Enumerable.Range(0, 8)];

    [Theory, MemberData(nameof(Steps))]
    public void A_crash_at_any_step_of_publishing_loses_and_repeats_nothing(int stepsTaken)
    {
        using (var lease = FolderLease.Take(Folder("out")))
        {
            FolderSetup.Open(lease, Campaign, null, Quiet, default).Dispose();
            using var journal = FolderSetup.OpenJournal(lease, lease.Folder.Open(), null, Quiet);
            var (segment, part) = (Spooled(lease, 1, new Replicates(0, 8)), default(Part));
            Action[] steps =
            [
                () => File.WriteAllText(lease.NewTemporary(), "half a file"),
                () => part = PartWriter.Stage(lease, segment, Own),
                () => journal.Record([JournalState.Adding(part)], default),
                () => PartWriter.Reveal(lease, part.Files[0]),
                () => PartWriter.Reveal(lease, part.Files[1]),
                () => PartWriter.Reveal(lease, part.Files[2]),
                () => PartWriter.Reveal(lease, part),
            ];
            foreach (var step in steps.Take(stepsTaken))
                step();
        }
        Duck.AssertNoTrajectoryTwice(PathOf("out"));
        AssertRecovers(new Replicates(0, 8));
    }

    [Fact]
    public void A_stop_while_a_new_journal_opens_still_lets_rows_be_published()
    {
        using (var lease = FolderLease.Take(Folder("out")))
        {
            using var stop = new CancellationTokenSource();
            using var folder = FolderSetup.Open(lease, Campaign, null, Quiet, stop.Token);
            stop.Cancel();
            folder.Publish(Spooled(lease, 1, new Replicates(0, 8)), default);
        }
        AssertRecovers(new Replicates(0, 8));
    }

    [Fact]
    public void A_spool_cut_or_damaged_anywhere_keeps_every_entry_that_is_whole()
    {
        using var lease = FolderLease.Take(Folder("out"));
        var segment = Spooled(lease, 1, new(0, 1), new(1, 2), new(2, 3));
        var whole = File.ReadAllBytes(segment.Path);
        long[] ends = [.. segment.Entries.Skip(1).Select(entry => entry.Blocks[0].Offset), whole.Length];
        IEnumerable<int> Survivors(byte[] content)
        {
            File.WriteAllBytes(segment.Path, content);
            return Segment
                .ScanAll(Holder.LatestWorkFolder(lease.Folder))
                .Segments[0]
                .Entries.Select(entry => entry.Batch.Replicates.First);
        }
        for (var at = 0; at < whole.Length; at += 3)
        {
            var hit = ends.Count(end => end <= at);
            Assert.Equal(Enumerable.Range(0, hit), Survivors(whole[..at]));
            Assert.Equal(
                Enumerable.Range(0, 3).Except([hit]),
                Survivors([.. whole[..at], (byte)~whole[at], .. whole[(at + 1)..]])
            );
        }
    }

    [Fact]
    public void A_superseded_coordinator_can_neither_journal_nor_publish()
    {
        using var frozen = FolderLease.Take(Folder("out"));
        using var old = FolderSetup.Open(frozen, Campaign, null, Quiet, default);
        using var journal = FolderSetup.OpenJournal(frozen, frozen.Folder.Open(), null, Quiet);
        var segment = Spooled(frozen, 1, new Replicates(0, 8));
        var staged = PartWriter.Stage(frozen, segment, old.Provenance);
        using (var successor = FolderLease.Seize(Folder("out")))
        {
            FolderSetup.Open(successor, Campaign, null, Quiet, default).Dispose();
            Assert.Throws<RunFailedException>(() => journal.Record([JournalState.Adding(staged)], default));
            Assert.ThrowsAny<IOException>(() => old.Publish(segment, default));
            Assert.ThrowsAny<IOException>(() => old.Summarize(Accumulators.Empty, (_, _) => null));
            Assert.ThrowsAny<IOException>(() => PartWriter.Reveal(frozen, staged));
            Assert.Empty(Folder("out").FilesOf(Tables.Trajectories));
        }
        AssertRecovers(new Replicates(0, 8));
    }

    [Fact]
    public void Trajectories_that_were_spooled_twice_are_published_once()
    {
        using (var lease = FolderLease.Take(Folder("out")))
        {
            FolderSetup.Open(lease, Campaign, null, Quiet, default).Dispose();
            Spooled(lease, 1, new Replicates(1, 5));
            Spooled(lease, 2, new(0, 8), new(2, 3));
        }
        AssertRecovers(new Replicates(0, 8));
    }

    [Theory]
    [InlineData("state/folder.json", "folder.json", 8)]
    [InlineData("campaign.toml points.parquet", "points.parquet", 8)]
    [InlineData("campaign.toml points.parquet summary.parquet", "points.parquet summary.parquet", 8)]
    [InlineData("campaign.toml points.parquet summary.parquet state/folder.json", "spool-000001", 0)]
    public void Files_of_another_seed_never_claim_the_rows_in_the_spool(string copied, string blamed, int kept)
    {
        using (var lease = FolderLease.Take(Folder("other")))
        using (var other = FolderSetup.Open(lease, Reseeded, null, Quiet, default))
            other.Summarize(Accumulators.Empty, (_, _) => null);
        using (var lease = FolderLease.Take(Folder("out")))
        {
            FolderSetup.Open(lease, Campaign, null, Quiet, default).Dispose();
            Spooled(lease, 1, new Replicates(0, 8));
            foreach (var name in copied.Split(' '))
                File.Copy(PathOf($"other/{name}"), PathOf($"out/{name}"), overwrite: true);
            var verifier = new Verifier(lease.Folder, null, Quiet, () =>
                Make.Campaign(File.ReadAllText(lease.Folder.Campaign))
            );
            var verdict = verifier.Repair(lease, default);
            Assert.Equal(
                blamed.Split(' '),
                verdict.Problems.Select(problem =>
                    Path.GetFileName(problem[..problem.IndexOf(" is ", StringComparison.Ordinal)])
                )
            );
            Assert.All(verdict.Problems, problem => Assert.Contains("another seed", problem));
            Assert.Equal(kept, verdict.Trajectories);
        }
        if (kept > 0)
            AssertRecovers(new Replicates(0, kept));
        else
            Assert.Contains("spool", Assert.Single(Directory.GetFiles(Folder("out").Quarantine)));
    }

    [Fact]
    public void A_run_refuses_to_publish_the_spool_of_another_seed()
    {
        using var lease = FolderLease.Take(Folder("out"));
        Manifest.New(Reseeded.Seed, Reseeded.Recording).Save(lease);
        Spooled(lease, 1, new Replicates(0, 8));
        Assert.Contains(
            "another seed",
            Assert.Throws<RunFailedException>(() => FolderSetup.Open(lease, Reseeded, null, Quiet, default)).Message
        );
    }

    [Fact]
    public void The_first_events_are_stored_as_the_journals_library_stores_them()
    {
        var manifest = Manifest.New(1, Recording.Nothing);
        string RowsIn(string name, bool isNew)
        {
            using var lease = FolderLease.Take(Folder(name));
            if (!isNew)
                File.WriteAllBytes(lease.Folder.Journal, []);
            using (var journal = FolderSetup.OpenJournal(lease, manifest, null, Quiet))
                journal.Record([JournalState.Adding(new(1, [], [new("p", new(0, 5))]))], default);
            using var database = SqliteStore.In(lease).Connect();
            // Each claim names a random owner, so only its length can be compared.
            const string Sql = """
                select group_concat(
                    quote(ordering) || length(created) || quote(deleted) || persistence_id
                    || quote(sequence_number) || iif(ordering = 1, length(message), quote(message)) || quote(tags)
                    || manifest || quote(identifier) || length(writer_uuid), char(10))
                from journal
                """;
            using var command = new SqliteCommand(Sql, database);
            return (string)command.ExecuteScalar();
        }
        var expected = RowsIn("by the library", isNew: false);
        Assert.Equal(2, expected.Split('\n').Length);
        Assert.Equal(expected, RowsIn("directly", isNew: true));
    }

    [Fact]
    public void The_first_writer_of_a_new_journal_notices_a_second()
    {
        using var lease = FolderLease.Take(Folder("out"));
        var manifest = Manifest.New(1, Recording.Nothing);
        static Part PartOf(int number) => new(number, [], [new("p", new(number, number + 1))]);
        using var first = FolderSetup.OpenJournal(lease, manifest, null, Quiet);
        using var second = FolderSetup.OpenJournal(lease, manifest, null, Quiet);
        first.Claim(default);
        second.Record([JournalState.Adding(PartOf(1))], default);
        first.Record([JournalState.Adding(PartOf(2))], default);
        Assert.Equal([1, 2], first.Read(default).Parts.Select(part => part.Number));
    }

    [Fact]
    public void The_journal_recovers_from_a_snapshot_and_the_events_after_it()
    {
        using var lease = FolderLease.Take(Folder("out"));
        var manifest = Manifest.New(1, Recording.Nothing);
        object Query(string sql)
        {
            using var database = new SqliteConnection($"Data Source={lease.Folder.Journal};Pooling=false");
            database.Open();
            using var command = new SqliteCommand(sql, database);
            return command.ExecuteScalar();
        }
        using (var journal = FolderSetup.OpenJournal(lease, manifest, null, Quiet))
        {
            for (var number = 0; number < 2 * JournalActor.EventsPerSnapshot + 5; number++)
            {
                journal.Record([JournalState.Adding(new(number, [], [new("p", new(number, number + 1))]))], default);
                // The claim is an event too. Nothing may be left to write once a record returns.
                var events = number + 2;
                if (events % JournalActor.EventsPerSnapshot == 0)
                    Assert.Equal($"{events}", Query("select group_concat(sequence_number) from snapshot"));
            }
        }
        Assert.Equal("delete", Query("delete from journal where sequence_number = 3; pragma journal_mode"));

        using var fromSnapshot = FolderSetup.OpenJournal(lease, manifest, null, Quiet);
        Assert.Equal(
            Enumerable.Range(0, 2 * JournalActor.EventsPerSnapshot + 5),
            fromSnapshot.Read(default).Parts.Select(part => part.Batches[0].Replicates.First)
        );
        using var fromStart = FolderSetup.OpenJournal(lease, manifest, null, Quiet, fromFirstEvent: true);
        Assert.Throws<InvalidDataException>(() => fromStart.Read(default));
    }

    [Fact]
    public void Chunks_of_different_attempts_join_into_one_trajectory()
    {
        var (spec, tile) = (
            new SimulationSpec(Make.Point("cells=2 duration=1"), 1, Make.Everything),
            new Batch("p", new(0, 3))
        );
        List<ResultChunk> Attempt(params long[] stretches)
        {
            var buffer = new RowBuffer();
            var simulation = new Simulation(spec, 3, buffer);
            simulation.Begin(0);
            return
            [
                .. stretches.Select(steps =>
                {
                    var from = simulation.Step;
                    simulation.Advance(steps);
                    return new ResultChunk(tile, from, buffer.Take(), simulation.Finished ? null : simulation.Save());
                }),
            ];
        }
        var (first, second) = (Attempt(1200, 3000, 9000), Attempt(500, 2000, 4000));
        using var lease = FolderLease.Take(Folder("out"));
        foreach (var chunk in (ResultChunk[])[first[0], second[0], second[1], first[1], second[2]])
        {
            var store = new CheckpointStore(lease, Own, new());
            store.Extend(chunk, chunk.Checkpoint);
            store.Flush();
        }
        var reopened = new CheckpointStore(lease, Own, new());
        Assert.Equal(6500, reopened.Load(tile).Step);
        Assert.Equal(Make.Bits(Make.Rows(spec.Point, 0, 3, Make.Everything)), Make.Bits(reopened.Complete(first[2])));

        CopyFolder("out/state/work-1", "other/state/work-1");
        using var other = FolderLease.Take(Folder("other"));
        Assert.Equal([Own.Stamp], CheckpointStore.Stamps(Holder.LatestWorkFolder(other.Folder)));
        Assert.Empty(new CheckpointStore(other, Own with { Seed = 2 }, new()).Tiles);

        File.WriteAllText(
            lease.Files("checkpoint").Single(path => path.EndsWith(".rows", StringComparison.Ordinal)),
            "damaged"
        );
        Assert.Empty(new CheckpointStore(lease, Own, new()).Tiles);
    }

    private static Segment Spooled(FolderLease lease, int number, params Replicates[] runs)
    {
        using var spool = new Spool(lease, number, Own);
        foreach (var chunk in runs.Select(run => Make.Chunk(Point, run.First, run.Count, Campaign.Recording)))
            spool.Append(chunk.Batch, chunk.Rows);
        return spool.Seal();
    }

    private void AssertRecovers(Replicates expected)
    {
        using var lease = FolderLease.Take(Folder("out"));
        using (var folder = FolderSetup.Open(lease, Campaign, null, Quiet, default))
        {
            foreach (var segment in folder.Unpublished)
                folder.Publish(segment, default);
            Assert.Equal([new Batch(Point.Id, expected)], folder.Done.Batches);
            Assert.Equal(expected.Count, folder.Accumulators[Point.Id].Count);
        }
        var stored = Tables
            .All.SelectMany(table => lease.Folder.FilesOf(table).SelectMany(path => RecordBatches.Read(table, path)))
            .Select(block => block.Rows);
        Assert.Equal(
            Make.Bits(Make.Rows(Point, expected.First, expected.Count, Campaign.Recording)),
            Make.Bits(stored)
        );
        Assert.Equal(["heartbeat"], lease.Files("").Select(Path.GetFileName));
        Assert.Empty(new Verifier(lease.Folder, null, Quiet).Repair(lease, default).Problems);
    }
}
