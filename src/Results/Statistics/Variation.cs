namespace Chemotaxis.Results;

/// <summary>Finds what was swept, from the points alone.</summary>
internal static class Variation
{
    /// <summary>
    /// The fewest parameters that tell the points apart, those with the most values first. Parameters that only follow
    /// from these, such as a preset's defaults or the other keys of a zip, are left out.
    /// </summary>
    /// <param name="given">For a point's index, what tells it from others already.</param>
    public static List<Parameter> Axes(IReadOnlyList<Point> points, Func<int, object?>? given = null)
    {
        List<Parameter> axes = [];
        var groupOf = new int[points.Count];
        var groups = 1;
        bool Refine(Func<int, object?> value)
        {
            var finer = new Dictionary<(int, object?), int>();
            for (var k = 0; k < points.Count; k++)
            {
                var key = (groupOf[k], value(k));
                finer.TryAdd(key, finer.Count);
                groupOf[k] = finer[key];
            }
            var isFiner = finer.Count > groups;
            groups = finer.Count;
            return isFiner;
        }

        if (given is not null)
            Refine(given);
        foreach (var parameter in Varying(points))
        {
            if (Refine(k => points[k].Value(parameter)))
                axes.Add(parameter);
        }
        return [.. axes.OrderByDescending(axis => Levels(points, axis))];
    }

    /// <summary>Every parameter that differs among the points that use it.</summary>
    public static List<Parameter> Varying(IReadOnlyList<Point> points) =>
        [
            .. ParameterSet
                .Of(points)
                .All.Where(parameter =>
                    points
                        .Where(point => point.Uses(parameter) || point.Value(parameter) is not null)
                        .Select(point => point.Value(parameter))
                        .Distinct()
                        .Skip(1)
                        .Any()
                ),
        ];

    /// <summary>
    /// Those of them that the user is likely to have chosen: all but the ones that follow from a preset, a shape or an
    /// integrator.
    /// </summary>
    public static List<Parameter> Chosen(IReadOnlyList<Point> points) =>
        [
            .. Varying(points)
                .Where(parameter =>
                    points.Any(point =>
                        point.Value(parameter) is { } value && !value.Equals(point.DefaultOf(parameter))
                    )
                ),
        ];

    public static int Levels(IEnumerable<Point> points, Parameter parameter) =>
        points.Select(point => point.Value(parameter)).Distinct().Count();
}
