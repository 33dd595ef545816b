using static System.FormattableString;
using static Chemotaxis.Model.Parameters;

namespace Chemotaxis.Model;

/// <summary>The rules that tie parameters together.</summary>
internal static class PointRules
{
    public const double MostSteps = 1e12,
        MostNearPairs = 5e7,
        LongestReach = 1e6;

    public static void Check(Point point)
    {
        CheckPhysics(point);
        CheckTimes(point);
        if (point.IsMixed)
            MixedArithmetic.Check(point);
        if (point.IsStabilized)
            CheckStages(point);
        else
            CheckEulerStep(point);
    }

    /// <summary>The rules that hold whether or not the point is ever stepped through time.</summary>
    public static void CheckPhysics(Point point)
    {
        if (point.Model.Typed is { } typed)
            CheckEquations(point, typed);
        CheckStart(point);
        CheckSignal(point);
    }

    /// <summary>The largest dt that Euler's scheme accepts for this point.</summary>
    public static double LargestStableStep(Point point) =>
        Math.Min(point.Model.Forces.StableStep(point), (1 - 1e-9) * PolarityLimit(point));

    /// <param name="scope">Words on what the step holds for, with a space before them.</param>
    public static string StepAdvice(double largest, string scope) =>
        $"The largest stable dt is {RoundDown(largest)}{scope}; or use integrator = \"stabilized\".";

    /// <summary>What is allowed but probably not meant; null if nothing is.</summary>
    public static string? Warning(Point point)
    {
        if (TimeGrid.Of(point).AveragedSamples == 1)
            return "sample_every is longer than the time after burn_in, so each time average is a single sample.";
        if ((point.Model.Typed?.Warning() ?? WarningOfShape(point) ?? WarningOfUnits(point)) is { } warning)
            return warning;
        if (point.IsStabilized || point.Cells == 1)
            return null;
        var largest = point.Model.Forces.LikelyStableStep(point);
        return point[Dt] > largest
            ? $"A dt above {RoundDown(largest)} is likely to be unstable for this Warren force, which looks like a cluster breaking up."
            : null;
    }

    /// <summary>
    /// Coordinates in micrometres, pixels or millimetres make a cluster too, but not the one that was meant.
    /// </summary>
    public static string? WarningOfShape(Point point)
    {
        if (point.Shape is not { IsNamed: false, Sites.Count: > 1 } shape)
            return null;
        var gap = shape.TypicalGap * point[Spacing];
        if (gap >= 0.25 && gap < point[Parameters.Range])
            return null;
        var fault = gap < 0.25 ? "lie almost on another" : "touch no other";
        return Invariant($"Most cells of this shape {fault}: the nearest is {gap:G3} away. ")
            + "Coordinates are in cell diameters, unless a heading such as \"x (um)\" gives their unit.";
    }

    /// <summary>Plain numbers that would be ordinary in degrees or micrometres, and are odd in model units.</summary>
    private static string? WarningOfUnits(Point point)
    {
        const double longestUsualRange = 5;
        if (point.Value(Angle) is double angle && Math.Abs(angle) > 2 * Math.PI + 1e-3)
            return "A plain angle is in radians, and this one is more than a full turn. For degrees, "
                + "write it as in \"90 deg\".";
        if (point[Parameters.Range] > longestUsualRange)
            return "A plain range is in cell diameters, so cells this far apart count as touching. For micrometres, "
                + "write it as in \"24 um\".";
        if (point.Cells > 1 && point.Shape is not { IsNamed: false } && point[Spacing] >= point[Parameters.Range])
            return "With this spacing no cell touches another at the start. A plain spacing is in cell diameters; "
                + "for micrometres, write it as in \"20 um\".";
        return null;
    }

    private static void CheckEquations(Point point, TypedModel typed)
    {
        if (typed.ParameterNames.FirstOrDefault(name => point.NumberNamed(name) is null) is { } unset)
            Refuse($"The equations use {unset}, which has no value here. Give it one.", Parameters.Equations);
        if (point.IsStabilized && !point.Model.Forces.MakesBonds)
        {
            Refuse(
                $"With equations, the stabilized integrator serves only the built-in springs: it must know how stiff the force is.",
                remedy: "Use integrator = \"euler\".",
                Parameters.Integrator,
                Parameters.Equations,
                Preset
            );
        }
        var fixedValues = Interpreter.Of(point);
        foreach (var reach in typed.Reaches.Select(node => fixedValues.ValueOf(node)))
        {
            if (!(reach is > 0 and <= LongestReach))
                Refuse(
                    $"within = {reach} must be greater than 0, and at most {LongestReach:N0}.",
                    Parameters.Equations
                );
            if (NearPairs(point, reach) > MostNearPairs)
                Refuse(
                    $"within = {reach} starts past the limit of {MostNearPairs:N0} pairs of cells near each other.",
                    Parameters.Equations,
                    Cells
                );
        }
    }

    /// <summary>About how many pairs a Verlet list of this reach holds at the start.</summary>
    public static double NearPairs(Point point, double reach)
    {
        var listed = reach + point.Model.Packing.CellParallelSkins.Thickest;
        return point.Cells * Math.Min(point.Cells, Lattice.Neighbours(listed / point[Spacing])) / 2;
    }

    private static void CheckStart(Point point)
    {
        if (point.Shape is { } shape && shape.Sites.Count != point.Cells)
            Refuse(
                $"cells = {point.Cells} differs from the {shape.Sites.Count} cells of the shape. Leave cells out.",
                Cells,
                StartShape
            );
        if (NearPairs(point, point[Parameters.Range]) > MostNearPairs)
            Refuse(
                $"These cells, spacing and range start past the limit of {MostNearPairs:N0} pairs of cells near each other.",
                Spacing,
                Parameters.Range,
                Cells
            );
    }

    private static void CheckSignal(Point point)
    {
        if (point.Value(Field) is "exponential" && point[S0] <= 0)
            Refuse($"s0 = {point[S0]} must be greater than 0 in an exponential field.", S0, Field);
        if (Signal.ScalesTau(point) && !(Signal.At(point, default).Level > 0))
            Refuse(
                $"With regulates = \"persistence\", τ is tau · S, so the signal at the origin must be positive. Raise s0.",
                S0,
                Regulates
            );
    }

    private static void CheckTimes(Point point)
    {
        var dt = point[Dt];
        var duration = point[Duration];
        if (point[BurnIn] >= duration)
        {
            Refuse(
                $"burn_in = {point[BurnIn]} must be less than duration = {duration}, or nothing is measured.",
                remedy: "Set both; the preset gives those that you leave out.",
                BurnIn,
                Duration
            );
        }
        if (dt > duration)
            Refuse($"dt = {dt} must not exceed duration = {duration}.", Dt, Duration);
        if (!(duration / dt <= MostSteps))
        {
            Refuse(
                $"duration = {duration} at dt = {dt:G3} is past the limit of {MostSteps:0e0} steps.",
                remedy: point.IsStabilized
                    ? "Unless you set dt, the stabilized integrator fits it to sample_every and to the strongest "
                        + "signal within reach."
                    : "Shorten duration, or raise dt.",
                Duration,
                Dt,
                SampleEvery
            );
        }
    }

    private static void CheckEulerStep(Point point)
    {
        var dt = point[Dt];
        if (dt > point.Model.Forces.StableStep(point))
        {
            var cause = Invariant($"dt = {dt} is unstable for these springs with {point.Cells} cells.");
            throw Unstable(point, cause, Dt, Adhesion, Repulsion, Parameters.Range, Spacing, Cells);
        }
        if (dt >= PolarityLimit(point))
            throw Unstable(
                point,
                Invariant($"dt = {dt} is unstable for tau = {point[Tau]}, and should be far less than that."),
                Dt,
                Tau,
                S0
            );
    }

    private static double PolarityLimit(Point point) => 2 * Signal.PersistenceAtOrigin(point);

    private static InvalidPointException Unstable(Point point, string cause, params Parameter[] involved) =>
        new($"{cause} {StepAdvice(LargestStableStep(point), "")}", involved) { Instability = cause };

    private static void CheckStages(Point point)
    {
        if (StabilizedPlan.Stages(point) > StabilizedPlan.MostStages)
            Refuse(
                $"dt = {point[Dt]} with these forces is past the limit of {StabilizedPlan.MostStages} stages a step. Lower dt.",
                Dt,
                Adhesion,
                Repulsion
            );
    }

    /// <summary>Three digits, so that the value as printed is accepted.</summary>
    public static string RoundDown(double value)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 2);
        return value > 0 ? Invariant($"{Math.Floor(value / unit) * unit:0.##e-0}") : "0";
    }

    private static void Refuse(FormattableString message, params Parameter[] involved) =>
        throw new InvalidPointException(Invariant(message), involved);

    private static void Refuse(FormattableString message, string remedy, params Parameter[] involved) =>
        throw new InvalidPointException($"{Invariant(message)} {remedy}", involved);
}
