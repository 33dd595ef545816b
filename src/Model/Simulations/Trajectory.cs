namespace Chemotaxis.Model;

/// <summary>
/// What one trajectory came to: its row of the <c>trajectories</c> table. After a failure, the vectors and the speed
/// are NaN.
/// </summary>
/// <param name="Replicate">Its number, from 0.</param>
/// <param name="Outcome">How it ended.</param>
/// <param name="Velocity">The time average of the cluster velocity.</param>
/// <param name="Speed">The time average of its magnitude.</param>
/// <param name="Drift">
/// The velocity without the part that noise alone drives: the same mean, mostly with less variance.
/// </param>
/// <param name="Displacement">How far the centre of mass moved.</param>
/// <param name="Fragments">The connected groups of cells at the end.</param>
/// <param name="LargestFragment">The cells in the largest of them.</param>
public readonly record struct Trajectory(
    int Replicate,
    Outcome Outcome,
    Vec Velocity,
    double Speed,
    Vec Drift,
    Vec Displacement,
    int Fragments,
    int LargestFragment
)
{
    /// <summary>This and <see cref="AddTo"/> are the only places that know the order of the table's columns.</summary>
    internal static Trajectory From(ReadOnlySpan<double> row) =>
        new(
            Replicate: (int)row[0],
            Outcome: (Outcome)row[1],
            Velocity: new(row[2], row[3]),
            Speed: row[4],
            Drift: new(row[5], row[6]),
            Displacement: new(row[7], row[8]),
            Fragments: (int)row[9],
            LargestFragment: (int)row[10]
        );

    internal static Trajectory Failed(int replicate, Outcome outcome)
    {
        var none = new Vec(double.NaN, double.NaN);
        return new(
            replicate,
            outcome,
            Velocity: none,
            Speed: double.NaN,
            Drift: none,
            Displacement: none,
            Fragments: 0,
            LargestFragment: 0
        );
    }

    internal void AddTo(RowBuffer rows)
    {
        var fragments = Outcome == Outcome.Ok ? Fragments : double.NaN;
        var largest = Outcome == Outcome.Ok ? LargestFragment : double.NaN;
        rows.Add(
            Tables.Trajectories,
            Replicate,
            (int)Outcome,
            Velocity.X,
            Velocity.Y,
            Speed,
            Drift.X,
            Drift.Y,
            Displacement.X,
            Displacement.Y,
            fragments,
            largest
        );
    }
}
