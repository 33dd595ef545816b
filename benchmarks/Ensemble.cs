using Chemotaxis.Campaigns;

namespace Chemotaxis.Benchmarks;

/// <summary>As many trajectories of a point as fit a budget of CPU time, on all cores.</summary>
internal sealed class Ensemble
{
    private readonly ILookup<Table, Rows> rows;

    public Ensemble(Point point, double seconds, Recording? recording = null, int times = 1)
    {
        var tile = Tiling.Of(point).Size;
        var tiles = times * (int)Math.Clamp(seconds / Cost.Seconds(point, tile), 8, 200_000 / tile);
        rows = Enumerable
            .Range(0, tiles)
            .AsParallel()
            .SelectMany(k =>
            {
                var buffer = new RowBuffer();
                var simulation = new Simulation(new(point, Seed: 1, recording ?? Recording.Nothing), tile, buffer);
                simulation.Begin(k * tile);
                simulation.Advance();
                return buffer.Take();
            })
            .ToArray()
            .ToLookup(block => block.Table);
    }

    public PointRows Trajectories => Of(Tables.Trajectories);

    public PointRows Of(Table table) => new(table, rows[table]);

    /// <summary>Reads settings such as "cells=7 regulates=persistence".</summary>
    public static Point PointOf(string settings) => Point.Of([.. settings.Split(' ').Select(Setting)]);

    private static (string Key, object Value) Setting(string text)
    {
        var key = text.Split('=')[0];
        var value = text.Split('=')[1];
        return (key, key == "shape" ? Shape.Named(value) : Quantity.NumberOrText(value));
    }
}
