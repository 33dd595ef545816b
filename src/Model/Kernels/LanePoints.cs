namespace Chemotaxis.Model;

/// <summary>
/// The point in each lane of a vector. Mostly all lanes have the same one. Points with too few replicates to fill a
/// vector can share one, if they are of one <see cref="LaneKind"/>.
/// </summary>
/// <param name="First">It speaks for all in whatever they have in common.</param>
/// <param name="Each">Null if all lanes have the first. Spare lanes take the last, as they take its cells.</param>
internal readonly record struct LanePoints(Point First, IReadOnlyList<Point>? Each = null)
{
    public Wide this[Parameter parameter]
    {
        get
        {
            var values = new Wide(First[parameter]);
            for (var lane = 1; Each is not null && lane < Wide.Count; lane++)
                values.Lane(lane) = In(lane)[parameter];
            return values;
        }
    }

    public static implicit operator LanePoints(Point point) => new(point);

    public Point In(int lane) => Each?[Math.Min(lane, Each.Count - 1)] ?? First;
}
