namespace Chemotaxis.Report;

/// <summary>
/// Something that the paper says, put to the test. It passes if the measured value is within the tolerance of the
/// expected one.
/// </summary>
/// <param name="Basis">Where the tolerance comes from.</param>
internal sealed record Claim(string Name, double Expected, double Measured, double Tolerance, string Basis)
{
    /// <summary>
    /// With some 140 comparisons in all, a sound simulation then fails one for about one seed in a hundred.
    /// </summary>
    public const double StandardErrors = 4;

    public bool Passed => Math.Abs(Measured - Expected) <= Tolerance;

    public static Claim Near(
        string name,
        double expected,
        Estimate measured,
        double allowance = 0,
        string? reason = null
    ) =>
        new(
            name,
            expected,
            measured.Value,
            StandardErrors * (measured.Error ?? 0) + allowance,
            $"{StandardErrors} standard errors" + (reason is null ? "" : $", and {allowance:G2} for {reason}")
        );

    public static Claim Exactly(string name, double expected, double measured) =>
        new(name, expected, measured, 1e-9, "rounding");

    /// <summary>Several values at once, each with its own tolerance. The one that uses most of it is shown.</summary>
    public static Claim Worst(string name, IEnumerable<Claim> cases) =>
        cases.MaxBy(each => each.Passed ? Math.Abs(each.Measured - each.Expected) / each.Tolerance : double.MaxValue)
            is { } worst
            ? worst with
            {
                Name = name,
                Basis = $"the worst case, {worst.Name}: {worst.Basis}",
            }
            : new(name, 0, double.NaN, 0, "no data");

    /// <summary>
    /// An ordering, measured as the share of pairs in which the first exceeds the second by two standard errors.
    /// </summary>
    public static Claim Exceeds(string name, params IReadOnlyList<(Estimate Greater, Estimate Less)> pairs)
    {
        static double Margin((Estimate Greater, Estimate Less) pair) =>
            (pair.Greater.Value - pair.Less.Value) / double.Hypot(pair.Greater.Error ?? 0, pair.Less.Error ?? 0);
        var (greater, less) = pairs.MinBy(Margin);
        return new(
            name,
            1,
            (double)pairs.Count(pair => Margin(pair) > 2) / pairs.Count,
            0,
            $"the share of comparisons that hold by 2 standard errors; "
                + $"the closest is {Readable.Estimate(greater)} against {Readable.Estimate(less)}"
        );
    }
}
