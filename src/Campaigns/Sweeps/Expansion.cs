namespace Chemotaxis.Campaigns;

/// <summary>Combines each row with every value of each axis, and merges the points that come out the same.</summary>
internal sealed class Expansion(
    ParameterSet declared,
    List<Setting> model,
    List<Row> rows,
    List<Axis> axes,
    Derivation derivation
)
{
    /// <summary>A setting for each place where a parameter is given a value.</summary>
    public IEnumerable<Setting> Settings =>
        model.Concat(rows.SelectMany(row => row.Settings)).Concat(axes.SelectMany(axis => axis.At(0)));

    /// <summary>Parameters that a row keeps, like its label, even where its point does not use them.</summary>
    public IReadOnlyList<Parameter> Kept { get; } =
    [.. derivation.Named.Union(declared.Own.Where(own => own.IsWithoutDefault))];

    public object? SharedValue(Parameter parameter) => model.Find(setting => setting.Parameter == parameter)?.Value;

    /// <summary>Where a row, an axis or a formula sets it; null if all points have one value.</summary>
    public Origin? WhereVaried(Parameter parameter) =>
        Settings.Skip(model.Count).FirstOrDefault(setting => setting.Parameter == parameter)?.Origin
        ?? derivation.Keys.FirstOrDefault(entry => entry.Key == parameter.Key)?.Origin;

    public List<PlannedPoint> Expand(Origin replicatesAt, Action<string> warn)
    {
        RefuseClashes();
        var combinations = CountWithinLimits(replicatesAt);
        var steps = axes.Select(axis => Enumerable.Range(0, axis.Count).Select(axis.At).ToArray()).ToArray();

        var all = Combine(steps, combinations);

        var points = new OrderedDictionary<string, PlannedPoint>();
        Point? firstPoint = null;
        foreach (var (row, settings, kept, isFirstOfRow) in all)
        {
            var point = Resolve(settings, row.Origin, all, like: firstPoint).Keeping(kept);
            firstPoint ??= point;
            var same = points.GetValueOrDefault(point.Id);
            if (isFirstOfRow && same?.Label is { } first && row.Label is { } second && first != second)
                warn(
                    $"{row.Origin}: {Origin.Quote(second)} is the same point as {Origin.Quote(first)}, "
                        + "and is merged into it."
                );
            points[point.Id] = new(
                same?.Point ?? point,
                Math.Max(same?.Replicates ?? 0, row.Replicates),
                same?.Label ?? row.Label
            );
        }
        if (points.Count == 0 && derivation.WhereAt is { } where)
            throw where.Refuse("where is false for every point, which leaves none.");
        return [.. points.Values];
    }

    /// <summary>
    /// Each row with every value of each axis, the last axis varying fastest. One array of settings is reused for all.
    /// </summary>
    private IEnumerable<Combination> Combine(Setting[][][] steps, int combinations)
    {
        var settings = new Setting?[declared.All.Count];
        var kept = declared.NoValues();
        foreach (var row in rows)
        {
            Array.Clear(settings);
            foreach (var setting in model.Concat(row.Settings))
                settings[setting.Parameter.Index] = setting;
            for (var combination = 0; combination < combinations; combination++)
            {
                var rest = combination;
                for (var axis = steps.Length - 1; axis >= 0; axis--)
                {
                    foreach (var setting in steps[axis][rest % steps[axis].Length])
                        settings[setting.Parameter.Index] = setting;
                    rest /= steps[axis].Length;
                }
                foreach (var parameter in Kept)
                    kept[parameter.Index] = settings[parameter.Index]?.Value;
                if (derivation.Apply(settings, kept))
                    yield return new(row, settings, kept, IsFirstOfRow: combination == 0);
            }
        }
    }

    private static object?[] ValuesOf(Setting?[] settings) => Array.ConvertAll(settings, setting => setting?.Value);

    private Point Resolve(Setting?[] settings, Origin row, IEnumerable<Combination> all, Point? like)
    {
        try
        {
            return Point.Resolve(declared, ValuesOf(settings), like);
        }
        catch (InvalidPointException fault)
        {
            List<Setting> written =
            [
                .. fault.Involved.Select(parameter => settings[parameter.Index]).OfType<Setting>(),
            ];
            var origin = written.FirstOrDefault()?.Origin ?? row;
            if (fault.Instability is { } cause)
                throw origin.Refuse($"{cause} {Show(written)}{StepForAll(all)}");
            var elsewhere =
                written is [var first, var second, ..] && first.Origin != second.Origin
                    ? $" ({second.Parameter} is set at {second.Origin}.)"
                    : "";
            throw origin.Refuse(fault.Message + elsewhere);
        }
    }

    private static string Show(List<Setting> written)
    {
        var others = written.FindAll(setting => setting.Parameter != Parameters.Dt);
        return others.Count == 0
            ? ""
            : $"That point has {string.Join(", ", others.Select(each => $"{each} ({each.Origin})"))}. ";
    }

    /// <summary>Advice for the first unstable point alone would be refused in turn at a stiffer one.</summary>
    private string StepForAll(IEnumerable<Combination> all)
    {
        Parameter[] stiffening =
        [
            Parameters.Adhesion,
            Parameters.Repulsion,
            Parameters.Range,
            Parameters.Spacing,
            Parameters.StartShape,
            Parameters.Cells,
            Parameters.Tau,
            Parameters.S0,
        ];
        var largest = double.PositiveInfinity;
        List<Setting> stiffest = [];
        var count = 0;
        foreach (var (_, settings, _, _) in all)
        {
            count++;
            var point = Point.Restore(declared, ValuesOf(settings));
            var step = point.IsStabilized ? double.PositiveInfinity : PointRules.LargestStableStep(point);
            if (!(step > 0 && step < largest))
                continue;
            largest = step;
            stiffest = [.. stiffening.Select(parameter => settings[parameter.Index]).OfType<Setting>()];
        }
        var setBy = stiffest.Count == 0 ? "" : $", as the point with {string.Join(", ", stiffest)} needs";
        return PointRules.StepAdvice(largest, count == 1 ? "" : $" for the whole campaign{setBy}");
    }

    private int CountWithinLimits(Origin replicatesAt)
    {
        var combinations = 1.0;
        foreach (var axis in axes)
        {
            combinations *= axis.Count;
            if (combinations * rows.Count > Limits.Points)
                throw axis.Keys[0]
                    .Refuse(
                        $"takes the campaign past the limit of {Limits.Points:N0} points. Sweep fewer values, "
                            + "or use a [design]."
                    );
        }
        if (rows.Count > Limits.Points)
            throw rows[Limits.Points].Origin.Refuse($"This row is past the limit of {Limits.Points:N0} points.");
        var trajectories = rows.Sum(row => (double)row.Replicates) * combinations;
        if (trajectories > Limits.Trajectories)
            throw replicatesAt.Refuse(
                $"replicates times points makes {trajectories:N0} trajectories, "
                    + $"past the limit of {Limits.Trajectories:N0}."
            );
        return (int)combinations;
    }

    /// <summary>
    /// An axis may override <c>[model]</c>. Overriding a row or another axis would silently drop values.
    /// </summary>
    private void RefuseClashes()
    {
        var setAt = new Dictionary<string, Origin>();
        foreach (var setting in rows.SelectMany(row => row.Settings))
            setAt.TryAdd(setting.Parameter.Key, setting.Origin);
        foreach (var key in axes.SelectMany(axis => axis.Keys).Concat(derivation.Keys))
            if (!setAt.TryAdd(key.Key, key.Origin))
                throw key.Refuse($"is varied here and also set at {setAt[key.Key]}. Keep one of them.");
    }

    private readonly record struct Combination(Row Row, Setting?[] Settings, object?[] Kept, bool IsFirstOfRow);
}
