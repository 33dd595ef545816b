namespace Chemotaxis.Model;

/// <summary>Short trajectories of a few of a campaign's typed points, which show trouble before it is run.</summary>
internal static class Trials
{
    private const int MostCells = 61,
        MostPointsTried = 24;
    private const double MostCellSteps = 3e5;

    public static IEnumerable<string> Warnings(IEnumerable<Point> points)
    {
        List<Point> typed = [.. points.Where(point => point.Model.Typed is not null)];
        return new[] { StepProbe.Warning(typed), RoundingProbe.Warning(typed) }.OfType<string>();
    }

    /// <summary>The points to try, each with few cells: what goes wrong between neighbours needs no more.</summary>
    public static IEnumerable<Point> Among(IEnumerable<Point> points) =>
        Extremes([.. points.Where(point => point.Model.Typed is not null)])
            .Select(Shrunk)
            .Where(point => point.Cells <= 100 * MostCells);

    /// <summary>The length of a trial that is to be looked at so many times.</summary>
    public static long StepsOf(Point point, int looks)
    {
        var work = point.IsStabilized ? 100 + 4 * TypedStabilizedIntegrator.SubstepsOf(point) : 1;
        return Math.Min(TimeGrid.Of(point).Steps, Math.Max(looks, (long)(MostCellSteps / point.Cells / work)));
    }

    /// <summary>The pilot at its start, and at so many later times while it is sound.</summary>
    public static IEnumerable<Pilot> Watch(Point point, long steps, int looks)
    {
        var pilot = new Pilot(point);
        for (var look = 0; look <= looks; look++)
        {
            pilot.AdvanceTo(steps * look / looks);
            if (pilot.Outcome != Outcome.Ok)
                yield break;
            yield return pilot;
        }
    }

    private static Point Shrunk(Point point) =>
        point is { Shape: null, Cells: > MostCells } ? point.Unchecked(Parameters.Cells, (double)MostCells) : point;

    /// <summary>
    /// For each model, the points with the lowest and the highest value of each parameter, the user's own first.
    /// </summary>
    private static IEnumerable<Point> Extremes(List<Point> points) =>
        points
            .GroupBy(point => point.Model)
            .SelectMany(alike =>
                alike
                    .First()
                    .Declared.All.Where(parameter => parameter.IsNumber)
                    .OrderBy(parameter => parameter.IsBuiltIn)
                    .SelectMany(parameter =>
                        new[]
                        {
                            alike.MaxBy(point => point.Value(parameter)),
                            alike.MinBy(point => point.Value(parameter)),
                        }
                    )
                    .OfType<Point>()
                    .Append(alike.Last())
                    .Distinct()
                    .Take(MostPointsTried)
            )
            .Take(2 * MostPointsTried);
}
