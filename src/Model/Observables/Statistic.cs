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

    public static readonly IReadOnlyList<Statistic> All = [Vx, Vy, Speed, Ci, VxDrift, VyDrift];

    public string ErrorName => Name + "_se";
}

/// <summary>A mean and its standard error, which is null below two trajectories.</summary>
internal readonly record struct Estimate(double Value, double? Error);
