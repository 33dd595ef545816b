namespace Chemotaxis.Experiments;

/// <summary>The model of a fit file. It turns values of the fitted parameters into a point.</summary>
internal sealed class FittedModel(
    ValueReader values,
    List<Setting> shared,
    Derivation derivation,
    List<Prior> priors,
    Scales scales
)
{
    public ValueReader Values => values;
    public IReadOnlyList<Prior> Priors => priors;
    public Scales Scales => scales;

    /// <summary>The middle of every range.</summary>
    public double[] Centre => [.. priors.Select(prior => prior.Interval.At(0.5))];

    /// <summary>A point whose samples are the frames of a movie. One that breaks a rule is refused.</summary>
    /// <param name="own">The data set's settings.</param>
    /// <param name="interval">Between frames, in model units.</param>
    public Point PointAt(double[] fitted, IReadOnlyList<Setting> own, double interval, int frames, Origin origin)
    {
        var drawn = priors
            .Zip(fitted)
            .Where(each => !each.First.IsPositionError)
            .Select(each => values.Read(each.First.Key with { Value = each.Second }));
        List<Setting> settings = [.. shared, .. own, .. drawn];
        var preset = settings.FindLast(setting => setting.Parameter == Parameters.Preset)?.Value ?? "rigid";
        var burnIn = (double?)settings.FindLast(setting => setting.Parameter == Parameters.BurnIn)?.Value
            ?? Point.Of(("preset", preset))[Parameters.BurnIn];
        Setting[] clock =
        [
            new(Parameters.BurnIn, burnIn, origin),
            new(Parameters.SampleEvery, interval, origin),
            new(Parameters.Duration, burnIn + (frames - 1) * interval, origin),
        ];
        var row = new Row([.. settings.Skip(shared.Count), .. clock], Replicates: 1, Label: null, origin);
        var point = new Expansion(values.Declared, shared, [row], [], derivation)
            .Expand(origin, warn: _ => { })[0]
            .Point.Bare;

        // A frame must be a whole number of steps, or the simulated movie would run at another pace.
        var steps = interval / point[Parameters.Dt];
        return Math.Abs(steps - Math.Round(steps)) < 1e-6 * steps
            ? point
            : point.With((Parameters.Dt, interval / Math.Ceiling(steps)));
    }

    public IEnumerable<string> Warnings(IReadOnlyList<DataSet> dataSets)
    {
        foreach (var setting in shared.Concat(dataSets.SelectMany(each => each.Settings)))
        {
            if (setting.Parameter == Parameters.Duration || setting.Parameter == Parameters.SampleEvery)
                yield return $"{setting.Origin}: {setting.Parameter} has no effect in a fit, where the tracks set it.";
        }
        foreach (
            var prior in priors.Where(prior =>
                !prior.IsPositionError && !derivation.Named.Contains(prior.Interval.Parameter)
            )
        )
        {
            if (!dataSets.Any(each => each.Typical.Uses(prior.Interval.Parameter)))
                yield return $"{prior.Key.Origin}: The model does not use {prior.Interval.Parameter}, "
                    + "so the data cannot tell anything of it.";
        }
        var fitsError = priors.Find(prior => prior.IsPositionError);
        if (fitsError is not null && dataSets.All(each => each.FixesError))
            throw fitsError.Key.Refuse("is fitted, but every data set fixes it. Keep one of them.");
        if (fitsError is null && !dataSets.All(each => each.FixesError))
            yield return "position_error is neither fitted nor given, so positions are taken as exact. "
                + "If they are not, tau comes out too short.";
        foreach (
            var odd in dataSets.Where(each => Math.Abs(each.UsualSize - each.Typical.Cells) > 0.3 * each.Typical.Cells)
        )
        {
            if (priors.TrueForAll(prior => prior.Interval.Parameter != Parameters.Cells))
                yield return $"The groups of {odd.Name} have about {odd.UsualSize} cells, "
                    + $"but its model has cells = {odd.Typical.Cells}.";
        }
        foreach (var warning in dataSets.Select(each => PointRules.Warning(each.Typical)).OfType<string>().Distinct())
            yield return warning;
    }
}
