namespace Chemotaxis.Model;

/// <summary>Every table that trajectories fill.</summary>
internal static class Tables
{
    public static readonly Table Trajectories = new(
        "trajectories",
        "trajectory",
        new("status", "ok, or the cause of failure: diverged or tau_vanished", Unit.None, ColumnKind.Status),
        new("vx", "Time average of the cluster velocity along x", Unit.Velocity),
        new("vy", "The same along y", Unit.Velocity),
        new("speed", "Time average of the cluster's speed", Unit.Velocity),
        new(
            "vx_drift",
            "vx without the part that noise alone drives: the same mean, mostly less variance",
            Unit.Velocity
        ),
        new("vy_drift", "The same for vy", Unit.Velocity),
        new("dx", "Displacement of the centre of mass over the whole trajectory, along x", Unit.Length),
        new("dy", "The same along y", Unit.Length),
        Column.Count("fragments", "Connected groups of cells at the end"),
        Column.Count("largest_fragment", "Cells in the largest of them")
    );

    public static readonly Recorder Tracks = new TrackRecorder(),
        Cells = new CellRecorder(),
        Variables = new VariableRecorder(),
        Observables = new ObservableRecorder(),
        Movies = new MovieRecorder();

    public static readonly IReadOnlyList<Recorder> Analyses =
    [
        new PairAngles(),
        new FragmentSizes(),
        new VelocityInTime(),
        new ObservablesInTime(),
    ];

    public static readonly IReadOnlyList<Recorder> Recorders =
    [
        Tracks,
        Cells,
        Variables,
        Observables,
        .. Analyses,
        Movies,
    ];

    /// <summary>Trajectories come last: their rows mark the others as complete.</summary>
    public static readonly IReadOnlyList<Table> All = [.. Recorders.Select(recorder => recorder.Table), Trajectories];

    public static Table? Find(string name) => All.FirstOrDefault(table => table.Name == name);

    public static Table Named(string name) =>
        Find(name) ?? throw new InvalidDataException($"This version has no table \"{name}\".");
}
