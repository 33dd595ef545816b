using static System.FormattableString;
using static Chemotaxis.Model.Parameters;

namespace Chemotaxis.Model;

/// <summary>The rules that tie parameters together.</summary>
internal static class PointRules
{
    public const double MostSteps = 1e12, MostContacts = 2e7;

    public static void Check(Point point)
    {
        CheckPhysics(point);
        CheckTimes(point);
        if (point.IsStabilized) CheckStages(point);
        else CheckEulerStep(point);
    }

    /// <summary>The rules that hold whether or not the point is ever stepped through time.</summary>
    public static void CheckPhysics(Point point)
    {
        CheckStart(point);
        CheckSignal(point);
    }

    /// <summary>What is allowed but probably not meant; null if nothing is.</summary>
    public static string? Doubt(Point point)
    {
        if (TimeGrid.Of(point).AveragedSamples == 1)
            return "sample_every is longer than the time after burn_in, so each time average is a single sample.";
        if (point.HasSprings || point.IsStabilized || point.Cells == 1) return null;
        var largest = 2 / Stiffness.WarrenSlope(point);
        return point[Dt] > largest
            ? $"A dt above {RoundDown(largest)} is likely to be unstable for this Warren force, which looks like a cluster breaking up."
            : null;
    }

    private static void CheckStart(Point point)
    {
        if (point.Shape is { } shape && shape.Sites.Count != point.Cells)
            Refuse($"cells = {point.Cells} differs from the {shape.Sites.Count} cells of the shape. Leave cells out.", Cells, StartShape);
        if (point.Cells * Math.Min(point.Cells, Lattice.Neighbours(point[Parameters.Range] / point[Spacing])) / 2 > MostContacts)
            Refuse($"These cells, spacing and range start past the limit of {MostContacts:N0} contacts.", Spacing, Parameters.Range, Cells);
    }

    private static void CheckSignal(Point point)
    {
        if (point.Value(Field) is "exponential" && point[S0] <= 0)
            Refuse($"s0 = {point[S0]} must be greater than 0 in an exponential field.", S0, Field);
        if (point.RegulatesPersistence && !(Signal.At(point, default).Level > 0))
            Refuse($"With regulates = \"persistence\", τ is tau · S, so the signal at the origin must be positive. Raise s0.",
                S0, Regulates);
    }

    private static void CheckTimes(Point point)
    {
        var (dt, duration) = (point[Dt], point[Duration]);
        if (point[BurnIn] >= duration)
        {
            Refuse($"burn_in = {point[BurnIn]} must be less than duration = {duration}, or nothing is measured.",
                remedy: "Set both; the preset gives those that you leave out.", BurnIn, Duration);
        }
        if (dt > duration)
            Refuse($"dt = {dt} must not exceed duration = {duration}.", Dt, Duration);
        if (!(duration / dt <= MostSteps))
            Refuse($"duration = {duration} at dt = {dt} is past the limit of {MostSteps:0e0} steps.", Duration, Dt, SampleEvery);
    }

    private static void CheckEulerStep(Point point)
    {
        var dt = point[Dt];
        if (point.HasSprings && 2 / Stiffness.FastestRate(point) is var largest && dt > largest)
        {
            Refuse($"dt = {dt} is unstable for these springs with {point.Cells} cells.",
                remedy: $"The largest stable dt is {RoundDown(largest)}; or use integrator = \"stabilized\".",
                Dt, Adhesion, Repulsion, Parameters.Range, Spacing, Cells);
        }
        if (2 * Signal.PersistenceAtOrigin(point) is var longest && dt >= longest)
            Refuse($"dt = {dt} is unstable for tau = {point[Tau]}. It must be less than {longest}, and should be far less.", Dt, Tau, S0);
    }

    private static void CheckStages(Point point)
    {
        if (StabilizedPlan.Stages(point) > StabilizedPlan.MostStages)
            Refuse($"dt = {point[Dt]} with these forces is past the limit of {StabilizedPlan.MostStages} stages a step. Lower dt.",
                Dt, Adhesion, Repulsion);
    }

    /// <summary>Three digits, so that the value as printed is accepted.</summary>
    private static string RoundDown(double value)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 2);
        return value > 0 ? Invariant($"{Math.Floor(value / unit) * unit:0.##e-0}") : "0";
    }

    private static void Refuse(FormattableString message, params Parameter[] involved) =>
        throw new InvalidPointException(Invariant(message), involved);

    private static void Refuse(FormattableString message, string remedy, params Parameter[] involved) =>
        throw new InvalidPointException($"{Invariant(message)} {remedy}", involved);
}
