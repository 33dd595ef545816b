using System.Text;

namespace Chemotaxis.Tests;

/// <summary>Short ways to the things that tests need.</summary>
internal static class Make
{
    public const string Tiny = "[model]\ncells = 2\nduration = 0.1\n";

    public static readonly Recording Everything = new(
        Recording.All,
        Recording.All,
        [.. Tables.Analyses.Select(analysis => analysis.Table.Name).Order()]
    );

    /// <summary>
    /// Both force laws, both layouts and every table: about a second of work for each hundred replicates.
    /// </summary>
    public static string Mixed(int replicates) =>
        $$"""
            seed = 5
            replicates = {{replicates}}
            points = [
              { cells = 2 }, { cells = 9 }, { cells = 19, integrator = "stabilized" },
              { preset = "nonrigid", cells = 4 }, { preset = "nonrigid", cells = 30 },
            ]
            [output]
            tracks = 3
            cells = 1
            analyses = ["pair_angles", "fragment_sizes"]
            """;

    /// <summary>Reads settings such as "cells=7 regulates=persistence".</summary>
    public static Point Point(string settings) =>
        CommandLinePoint
            .Read(
                settings
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Select(setting => setting.Split('='))
                    .Select(pair => (ParameterSet.BuiltIn.Find(pair[0]), pair[0], pair[1])),
                null
            )
            .With();

    public static Campaign Campaign(string text, params (string Name, byte[] Content)[] files) =>
        Campaign(Encoding.UTF8.GetBytes(text), files);

    public static Campaign Campaign(byte[] content, params (string Name, byte[] Content)[] files) =>
        CampaignReader.Read(new("c.toml", content), (name, at, _) =>
            new(
                name,
                files.FirstOrDefault(file => file.Name == name).Content ?? throw at.Refuse($"{name} does not exist.")
            )
        );

    /// <summary>All the rows of one tile, run in one go.</summary>
    public static List<Rows> Rows(Point point, int first, int count, Recording recording = null, long seed = 1)
    {
        var buffer = new RowBuffer();
        var simulation = new Simulation(new(point, seed, recording ?? Recording.Nothing), count, buffer);
        simulation.Begin(first);
        simulation.Advance();
        return buffer.Take();
    }

    public static ResultChunk Chunk(Point point, int first, int count, Recording recording = null) =>
        new(new(point.Id, new(first, first + count)), 0, Rows(point, first, count, recording));

    /// <summary>Every value's bits, by table and replicate.</summary>
    public static List<string> Bits(IEnumerable<Rows> blocks) =>
        [
            .. blocks
                .SelectMany(rows =>
                    Enumerable
                        .Range(0, rows.Count)
                        .Select(row =>
                            (
                                rows.Table.Name,
                                Replicate: rows.ReplicateOf(row),
                                Text: string.Join(' ', rows[row].ToArray())
                            )
                        )
                )
                .OrderBy(row => row.Name)
                .ThenBy(row => row.Replicate)
                .Select(row => $"{row.Name} {row.Text}"),
        ];

    public static (double Mean, double Error) MeanOf(IEnumerable<double> values)
    {
        double[] all = [.. values];
        return (all.Average(), MathNet.Numerics.Statistics.Statistics.StandardDeviation(all) / Math.Sqrt(all.Length));
    }

    public static void AssertNear(double expected, (double Mean, double Error) measured, double allowance = 0) =>
        Assert.InRange(
            measured.Mean,
            expected - 4 * measured.Error - allowance,
            expected + 4 * measured.Error + allowance
        );
}
