using System.Collections.Immutable;

namespace Chemotaxis.Results;

/// <summary>
/// Every point's accumulator. It is immutable, so the summary and the dashboard can read it while rows arrive.
/// </summary>
internal sealed record Accumulators(ImmutableDictionary<string, Accumulator> ByPoint)
{
    public static readonly Accumulators Empty = new(ImmutableDictionary<string, Accumulator>.Empty);

    public Accumulator this[string pointId] => ByPoint.GetValueOrDefault(pointId, Accumulator.Empty);

    public Accumulators With(string pointId, Accumulator accumulator) => new(ByPoint.SetItem(pointId, accumulator));

    public Accumulators Add(string pointId, Rows rows) =>
        Accumulator.Sources.Contains(rows.Table) ? With(pointId, this[pointId] + Accumulator.Of(rows)) : this;

    public Accumulators Add(IEnumerable<(string PointId, Rows Rows)> blocks) =>
        blocks.Aggregate(this, (sum, block) => sum.Add(block.PointId, block.Rows));
}
