namespace Chemotaxis.Campaigns;

/// <summary>Points = rows × every axis, with repeats merged.</summary>
internal static class Expansion
{
    public static List<PlannedPoint> Expand(List<Setting> model, List<Row> rows, List<Axis> axes, Origin replicatesAt, Action<string> warn)
    {
        RefuseClashes(rows, axes);
        var combinations = CountWithinLimits(rows, axes, replicatesAt);
        var steps = axes.Select(axis => Enumerable.Range(0, axis.Count).Select(axis.At).ToArray()).ToArray();

        var points = new OrderedDictionary<string, PlannedPoint>();
        var settings = new Setting?[Parameters.All.Count];
        foreach (var row in rows)
        {
            Array.Clear(settings);
            foreach (var setting in model.Concat(row.Settings)) settings[setting.Parameter.Index] = setting;
            for (var combination = 0; combination < combinations; combination++)
            {
                // The last axis varies fastest.
                for (int axis = axes.Count - 1, rest = combination; axis >= 0; rest /= axes[axis--].Count)
                    foreach (var setting in steps[axis][rest % axes[axis].Count]) settings[setting.Parameter.Index] = setting;
                var point = Resolve(settings, row.Origin);
                var same = points.GetValueOrDefault(point.Id);
                if (combination == 0 && same?.Label is { } first && row.Label is { } second && first != second)
                    warn($"{row.Origin}: {Origin.Quote(second)} is the same point as {Origin.Quote(first)}, and is merged into it.");
                points[point.Id] = new(point, Math.Max(same?.Replicates ?? 0, row.Replicates), same?.Label ?? row.Label);
            }
        }
        RefuseUnused(model.Concat(rows.SelectMany(row => row.Settings)).Concat(steps.SelectMany(step => step[0])), points.Values);
        return [.. points.Values];
    }

    private static Point Resolve(Setting?[] settings, Origin row)
    {
        try
        {
            return Point.Resolve(Array.ConvertAll(settings, setting => setting?.Value));
        }
        catch (InvalidPointException fault)
        {
            List<Setting> written = [.. fault.Involved.Select(parameter => settings[parameter.Index]).OfType<Setting>()];
            var elsewhere = written is [var first, var second, ..] && first.Origin != second.Origin
                ? $" ({second.Parameter} is set at {second.Origin}.)"
                : "";
            throw (written.FirstOrDefault()?.Origin ?? row).Refuse(fault.Message + elsewhere);
        }
    }

    private static int CountWithinLimits(List<Row> rows, List<Axis> axes, Origin replicatesAt)
    {
        var combinations = 1.0;
        foreach (var axis in axes)
        {
            if ((combinations *= axis.Count) * rows.Count > Limits.Points)
                throw axis.Keys[0]
                    .Refuse($"takes the campaign past the limit of {Limits.Points:N0} points. Sweep fewer values, or use a [design].");
        }
        if (rows.Count > Limits.Points)
            throw rows[Limits.Points].Origin.Refuse($"This row is past the limit of {Limits.Points:N0} points.");
        if (rows.Sum(row => (double)row.Replicates) * combinations is > Limits.Trajectories and var trajectories)
            throw replicatesAt.Refuse(
                $"replicates times points makes {trajectories:N0} trajectories, past the limit of {Limits.Trajectories:N0}.");
        return (int)combinations;
    }

    /// <summary>An axis may override <c>[model]</c>. Overriding a row or another axis would silently drop values.</summary>
    private static void RefuseClashes(List<Row> rows, List<Axis> axes)
    {
        var setAt = new Dictionary<string, Origin>();
        foreach (var setting in rows.SelectMany(row => row.Settings)) setAt.TryAdd(setting.Parameter.Name, setting.Origin);
        foreach (var key in axes.SelectMany(axis => axis.Keys))
            if (!setAt.TryAdd(key.Key, key.Origin)) throw key.Refuse($"is varied here and also set at {setAt[key.Key]}. Keep one of them.");
    }

    public static void RefuseUnused(IEnumerable<Setting> settings, IReadOnlyCollection<PlannedPoint> points)
    {
        foreach (var (parameter, _, origin) in settings.DistinctBy(setting => setting.Parameter))
        {
            if (parameter.OnlyWhen is { } condition && !points.Any(planned => condition.HoldsFor(planned.Point)))
                throw origin.Refuse(
                    $"No point uses {parameter}, which applies only with {condition}. Remove it, or change {condition.Parameter}.");
        }
    }
}
