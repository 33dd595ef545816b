using static System.FormattableString;
using static Chemotaxis.Model.Parameters;

namespace Chemotaxis.Model;

/// <summary>Where float32 can serve for the terms between cells, and where it cannot.</summary>
internal static class MixedArithmetic
{
    /// <summary>
    /// How far a cell may be from its trajectory's first. There floats are 2.4e-4 apart. A Verlet list has a margin
    /// of 1e-3 for rounding, so it still holds every pair that the floats find within reach.
    /// </summary>
    public const double Farthest = 4000;

    /// <summary>Even at <see cref="Farthest"/>, a length like this is still resolved into forty parts.</summary>
    private const double Finest = 0.01;

    /// <summary>The relative rounding error of a float.</summary>
    private const double Rounding = 1.0 / (1 << 24);

    /// <summary>Rounding may change a spring's force by this much, where a lone cell's speed is about 1.</summary>
    private const double MostForceError = 0.01;

    /// <summary>The product of two such numbers is still a float.</summary>
    private const double Largest = 1e18;

    public static void Check(Point point)
    {
        if (point.Cells > 1 && (FaultOfLengths(point) ?? FaultOfTerms(point)) is { } fault)
            throw new InvalidPointException(
                $"Mixed arithmetic has seven digits, which cannot serve here: {fault}. Use arithmetic = \"double\".",
                Arithmetic
            );
    }

    private static string? FaultOfLengths(Point point)
    {
        var fromFirstCell = point.Shape is { Sites: var sites }
            ? sites.Max(site => (site - sites[0]).Length)
            : Lattice.LayersFor(point.Cells);
        var width = fromFirstCell * point[Spacing];
        if (width > Farthest)
            return Invariant($"a cell starts more than {Farthest:N0} diameters from the first");
        var range = point[Parameters.Range];
        if (range < Finest)
            return Invariant($"range is less than {Finest}");
        if (!point.Model.Forces.MakesBonds)
            return null;
        if (range - 1 < Finest)
            return Invariant($"a bond snaps when it is stretched by less than {Finest}");
        var forceError = SpringStiffness.Stiffest(point) * Math.Max(width, 1) * Rounding;
        return forceError > MostForceError
            ? Invariant($"springs this stiff would make force errors of {forceError:G2} in a cluster this wide")
            : null;
    }

    private static string? FaultOfTerms(Point point)
    {
        if (point.Model.Typed is not { } typed)
            return point.Model.Forces.MakesBonds ? null : FaultOfSizes([point[WarrenA], point[WarrenB]]);
        var fixedValues = Interpreter.Of(point);
        if (typed.Reaches.Any(reach => fixedValues.ValueOf(reach) < Finest))
            return Invariant($"a sum reaches less than {Finest}");
        if (typed.Sums.SelectMany(Planner.OperandsOf).Intersect(typed.Checked.Position.Components).Any())
            return "a sum reads x, y or r, which lose digits as the cluster travels (for r - r[j], write d * u)";
        var constants = Node.Needs(typed.Sums.Select(sum => sum[0]), Planner.IsGivenToPairs).Where(Planner.IsConstant);
        return FaultOfSizes([.. constants.Select(node => fixedValues.ValueOf(node))]);
    }

    private static string? FaultOfSizes(double[] constants) =>
        constants
            .Where(constant => constant != 0 && Math.Abs(constant) is > Largest or < 1 / Largest)
            .Select(constant => Invariant($"a term between cells holds {constant:G3}, which is outside 1e-18 to 1e18"))
            .FirstOrDefault();
}
