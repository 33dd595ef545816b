namespace Chemotaxis.Model;

/// <summary>A figure that the summary gives for each point, with its standard error over trajectories.</summary>
internal sealed record Statistic(string Name, string Meaning, Unit Unit)
{
    public static readonly Statistic Vx = new("vx", "Velocity along x", Unit.Velocity);
    public static readonly Statistic Vy = new("vy", "Velocity along y", Unit.Velocity);
    public static readonly Statistic Speed = new("speed", "Speed", Unit.Velocity);
    public static readonly Statistic Ci = new("ci", "Chemotactic index", Unit.None);
    public static readonly Statistic VxDrift = new("vx_drift", "Drift along x", Unit.Velocity);
    public static readonly Statistic VyDrift = new("vy_drift", "Drift along y", Unit.Velocity);

    public static readonly Statistic Fragments = new("fragments", "Fragments at the end", Unit.None);
    public static readonly Statistic LargestFragment = new(
        "largest_fragment",
        "Cells in the largest fragment",
        Unit.None
    );
    public static readonly Statistic Dx = new("dx", "Displacement along x", Unit.Length);
    public static readonly Statistic Dy = new("dy", "Displacement along y", Unit.Length);

    public static readonly IReadOnlyList<Statistic> OfVelocity = [Vx, Vy, Speed, Ci, VxDrift, VyDrift];
    public static readonly IReadOnlyList<Statistic> BuiltIn = [.. OfVelocity, Fragments, LargestFragment, Dx, Dy];

    public string ErrorName => Name + "_se";

    /// <summary>The built-in ones, and for each observable its mean and its last value.</summary>
    public static IReadOnlyList<Statistic> Of(IEnumerable<string> observables) =>
        [
            .. BuiltIn,
            .. observables.SelectMany(name =>
                new Statistic[] { new(name, name, Unit.None), new(LastOf(name), $"{name} at the end", Unit.None) }
            ),
        ];

    public static IReadOnlyList<Statistic> Of(Recording recording) =>
        Of(recording.Observables.Select(observable => observable.Name));

    public static string LastOf(string observable) => observable + "_last";
}

/// <summary>A mean and its standard error, which is null below two trajectories.</summary>
internal readonly record struct Estimate(double Value, double? Error);
