namespace Chemotaxis.Work;

/// <summary>
/// The output that each stored trajectory has. It may differ, since campaigns may ask for more or less.
/// </summary>
internal sealed class StoredOutputs
{
    /// <summary>A later layer hides what an earlier one says of the same trajectory.</summary>
    private readonly List<(Recording Output, Coverage Trajectories)> layers = [];

    public void Set(Batch batch, Recording output)
    {
        var last = layers.FindLastIndex(layer => layer.Output == output);
        if (last < 0 || layers.Skip(last + 1).Any(layer => layer.Trajectories.Overlaps(batch)))
        {
            last = layers.Count;
            layers.Add((output, new()));
        }
        layers[last].Trajectories.Add(batch);
    }

    /// <summary>A batch in pieces of one output each. That is null for trajectories that are not stored.</summary>
    public List<(Batch Batch, Recording? Output)> Split(Batch batch)
    {
        List<(Batch, Recording?)> pieces = [];
        List<Batch> unknown = [batch];
        foreach (var (output, trajectories) in Enumerable.Reverse(layers))
        {
            pieces.AddRange(unknown.SelectMany(trajectories.Within).Select(piece => (piece, (Recording?)output)));
            unknown = [.. unknown.SelectMany(piece => trajectories.Missing(piece).Select(piece.With))];
        }
        pieces.AddRange(unknown.Select(piece => (piece, default(Recording))));
        return pieces;
    }

    /// <summary>The stored trajectories of these points that lack some of an output, by what they lack.</summary>
    public Dictionary<OutputStep, Coverage> Lacking(IEnumerable<Point> points, Recording wanted)
    {
        Dictionary<OutputStep, Coverage> lacking = [];
        if (layers.TrueForAll(layer => layer.Output.Covers(wanted)))
            return lacking;
        foreach (var point in points)
        {
            foreach (var (batch, output) in Split(new(point.Id, new(0, int.MaxValue))))
            {
                if (output is null || output.Covers(wanted))
                    continue;
                var step = new OutputStep(output, output.Union(wanted));
                foreach (var run in step.Lacking(point).Within(batch.Replicates))
                {
                    lacking.TryAdd(step, new());
                    lacking[step].Add(batch.With(run));
                }
            }
        }
        return lacking;
    }
}
