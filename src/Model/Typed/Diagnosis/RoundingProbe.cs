namespace Chemotaxis.Model;

/// <summary>
/// Tries whether a typed model's sums keep their value in mixed arithmetic. No rule can tell that from the equations:
/// <c>A[j] - A</c> is lost only if the two agree in their first seven digits.
/// </summary>
internal static class RoundingProbe
{
    private const int Looks = 3,
        CellsExamined = 12,
        MostCells = 500;

    /// <summary>As a share of the terms' sizes, and not of the sum, which may vanish by symmetry.</summary>
    private const double MostError = 0.01;

    /// <summary>Names a quantity that float32 spoils; null if none of the points tried has one.</summary>
    public static string? Warning(IEnumerable<Point> points) =>
        Trials
            .Among(points.Where(point => point.IsMixed))
            .Where(point => point.Cells <= MostCells)
            .Select(point => Spoilt(point.InDouble))
            .OfType<string>()
            .Select(name =>
                $"Mixed arithmetic has too few digits for a sum in {name}, in a trial: its terms subtract nearly "
                + "equal numbers, or leave the range of float32. Use arithmetic = \"double\"."
            )
            .FirstOrDefault();

    private static string? Spoilt(Point point)
    {
        var typed = TypedModel.Of(point);
        Node[] sums = [.. typed.Operations.Where(node => node.Op == Op.Sum)];
        var errors = new double[sums.Length];
        var sizes = new double[sums.Length];
        // At the start, springs may be at rest, where their terms are nothing but rounding even in double.
        foreach (var pilot in Trials.Watch(point, Trials.StepsOf(point, Looks), Looks).Skip(1))
        {
            var inputs = pilot.Inputs();
            var exact = pilot.Interpret(pilot.Step, inputs);
            var rounded = pilot.Interpret(pilot.Step, inputs, isMixed: true);
            foreach (var (k, sum) in sums.Index())
            {
                for (var cell = 0; cell < Math.Min(point.Cells, CellsExamined); cell++)
                {
                    errors[k] += Math.Abs(rounded.ValueOf(sum, cell) - exact.ValueOf(sum, cell));
                    sizes[k] += exact.TermsOf(sum, cell).Sum(Math.Abs);
                }
            }
        }
        // Put this way round, an error that is NaN counts too. What is not finite in double is another fault.
        var spoilt = sums.Where((_, k) => double.IsFinite(sizes[k]) && !(errors[k] <= MostError * sizes[k]));
        return spoilt.Select(sum => NameAround(sum, typed.Checked)).FirstOrDefault();
    }

    /// <summary>The smallest named quantity or rate that holds a sum.</summary>
    private static string NameAround(Node sum, CheckedModel model) =>
        model
            .Names.SelectMany(named => named.Value.Components.Select(root => (Name: named.Key, Root: root)))
            .Concat(FailureTrace.Rates(model))
            .Select(each => (each.Name, Needs: Node.Needs([each.Root])))
            .Where(each => each.Needs.Contains(sum))
            .MinBy(each => each.Needs.Count)
            .Name;
}
