namespace Chemotaxis.Report;

/// <summary>
/// The frames of a replay as charts, all on one scale: cells by fragment, polarities, and the way so far.
/// </summary>
internal sealed class Stills
{
    private const int MostArrows = 500;

    private readonly Replay replay;
    private readonly List<Vec> centres;
    private readonly double unitArrow;
    private readonly Extent? x,
        y;

    /// <param name="way">The centre of mass at each sample.</param>
    /// <param name="framed">The frames whose cells must fit.</param>
    public Stills(Replay replay, IEnumerable<Vec> way, IReadOnlyList<Sample> framed)
    {
        this.replay = replay;
        centres = [.. way];
        unitArrow = Sample.UnitArrow(framed);
        List<Vec> places = [.. framed.SelectMany(frame => frame.Positions), .. centres];
        x = Extent.Of(places.SelectMany(place => new[] { place.X - 1, place.X + 1 }));
        y = Extent.Of(places.SelectMany(place => new[] { place.Y - 1, place.Y + 1 }));
    }

    /// <param name="index">The frame's place on the way.</param>
    public Chart Of(Sample frame, int index)
    {
        Vec[] positions = [.. frame.Positions];
        var fragments = positions.Index().GroupBy(cell => frame.FragmentOf(cell.Index), cell => new Dot(cell.Item));
        var bySize = fragments.OrderByDescending(fragment => fragment.Count()).ToList();
        var arrows = positions
            .Zip(frame.Polarities).Where(cell => cell.Second.Length > 0.15 * unitArrow)
            .SelectMany(cell => new[] { new Dot(cell.First), new Dot(cell.First + cell.Second / unitArrow) });
        var scales = replay.Provenance.Scales;
        var chart = new Chart(
            $"{replay.Title}; {frame.Time * scales.Minutes:0.##} min",
            $"x (cell diameters of {scales.Micrometres} µm)",
            "y (cell diameters)",
            [
                new(
                    "way of the centre",
                    Mark.Track,
                    [.. centres.Take(index + 1).Select(centre => new Dot(centre))],
                    6,
                    InLegend: false
                ),
                new("largest fragment", Mark.Cells, [.. bySize[0]], 0),
                new("other fragments", Mark.Cells, [.. bySize.Skip(1).SelectMany(fragment => fragment)], 1),
                new(
                    "polarity",
                    Mark.Arrows,
                    positions.Length <= MostArrows && unitArrow > 2 * Sample.Negligible ? [.. arrows] : []
                ),
            ]
        )
        {
            IsMap = true,
            X = x,
            Y = y,
        };
        return Backdrop.Behind(chart, replay.Point.Bare, frame.Time, Labels.Model);
    }
}
