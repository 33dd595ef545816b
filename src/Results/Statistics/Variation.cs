using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Chemotaxis.Results;

/// <summary>Finds what was swept, from the points alone.</summary>
internal static class Variation
{
    /// <summary>
    /// The fewest parameters that tell the points apart, those with the most values first. Parameters that only follow
    /// from these, such as a preset's defaults or the other keys of a zip, are left out.
    /// </summary>
    /// <param name="given">Values, by a point's index, that tell it from others already.</param>
    public static List<Parameter> Axes(IReadOnlyList<Point> points, params IEnumerable<Func<int, object?>> given)
    {
        List<Parameter> axes = [];
        var groupOf = new int[points.Count];
        var groups = 1;
        bool Refine(Func<int, object?> value)
        {
            if (groups == points.Count)
                return false;
            Dictionary<object, int> levels = [];
            Dictionary<long, int> finer = [];
            for (var k = 0; k < points.Count; k++)
            {
                var level = NumberOf(value(k) ?? DBNull.Value, levels);
                groupOf[k] = NumberOf((long)level * groups + groupOf[k], finer);
            }
            var isFiner = finer.Count > groups;
            groups = finer.Count;
            return isFiner;
        }

        foreach (var value in given)
            Refine(value);
        foreach (var parameter in Varying(points))
        {
            if (Refine(k => points[k].Value(parameter)))
                axes.Add(parameter);
        }
        return [.. axes.OrderByDescending(axis => Levels(points, axis))];
    }

    /// <summary>Every parameter that differs among the points that use it.</summary>
    public static List<Parameter> Varying(IReadOnlyList<Point> points)
    {
        var all = ParameterSet.Of(points).All;
        var mayVary = Point.Differences(points);
        return
        [
            .. all.Where(parameter => (!parameter.IsBuiltIn || mayVary[parameter.Index]) && Varies(points, parameter)),
        ];
    }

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

    /// <summary>Numbers the keys from zero, in the order in which they are met.</summary>
    private static int NumberOf<TKey>(TKey key, Dictionary<TKey, int> numbers)
        where TKey : notnull
    {
        ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, key, out var isKnown);
        if (!isKnown)
            number = numbers.Count - 1;
        return number;
    }

    [MethodImpl(Jit.Hot)]
    private static bool Varies(IReadOnlyList<Point> points, Parameter parameter)
    {
        var hasFirst = false;
        object? first = null;
        for (var k = 0; k < points.Count; k++)
        {
            var value = points[k].Value(parameter);
            if ((hasFirst && Equals(value, first)) || (value is null && !points[k].Uses(parameter)))
                continue;
            if (hasFirst)
                return true;
            hasFirst = true;
            first = value;
        }
        return false;
    }
}
