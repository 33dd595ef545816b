using Chemotaxis.Experiments;

namespace Chemotaxis.Report;

/// <summary>
/// The figures of a measurement. Those of pairs and sizes have the axes of the paper's Figs. 2 and 3.
/// </summary>
internal sealed class MeasureCharts(Measurement data, Measurement? control)
{
    private const int MostTracks = 150,
        Petals = 24,
        LargestSize = 200;
    private const string Collective = "collective guidance",
        Alone = "each cell senses alone";

    public static readonly string[] Names =
    [
        "tracks",
        "rose",
        "pair_angles",
        "velocity_by_size",
        "index_by_size",
        "msd",
    ];

    /// <summary>Those that have something to show.</summary>
    public List<(string Name, Chart Chart)> All() =>
        [
            .. Names
                .Zip([Tracks(), Rose(), PairAngles(), VelocityBySize(), IndexBySize(), Msd()], (name, chart) =>
                    (name, chart)
                )
                .Where(each => each.chart.Traces.Any(trace => trace.Dots.Count > 0)),
        ];

    private static List<Dot> Dots<T>(IEnumerable<T>? rows, Func<T, double> x, Func<T, Estimate?> y) =>
        [
            .. from row in rows ?? []
            let mean = y(row)
            where mean?.Error is not null
            select Dot.Of(x(row), mean ?? default),
        ];

    private static double MobilityOf(int cells) => Prediction.ExpectedMobility(Point.Of(("cells", cells))).Mean;

    private Chart Tracks()
    {
        var (starts, _, positions) = data.Scene.Movie;
        var shown = Enumerable.Range(0, data.Scene.Movie.Tracks).Thin(MostTracks).ToList();
        Trace Track(int track) =>
            new(
                data.Scene.Footage.Names[track].Name,
                Mark.Track,
                [
                    .. positions[starts[track]..starts[track + 1]]
                        .Thin(200)
                        .Select(position => new Dot(position - positions[starts[track]])),
                ],
                data.Indices.Courses[track].Displacement.X > 0 ? 0 : 1,
                InLegend: false
            );
        return new(
            $"{shown.Count:N0} of {Readable.Count(data.Scene.Movie.Tracks, "track")}; blue ones end up the gradient",
            "up the gradient (µm)",
            "across it (µm)",
            [.. shown.Select(Track), new("start", Mark.Cross, [new(0, 0)], InLegend: false)]
        )
        {
            IsMap = true,
        };
    }

    private Chart Rose()
    {
        static Trace Outline(string name, Measurement? measured, int colour)
        {
            List<Vec> directions = [.. measured?.Indices.Directions ?? []];
            var petals = directions.CountBy(direction =>
                (int)Math.Round(Math.Atan2(direction.Y, direction.X) / Math.Tau * Petals + Petals) % Petals
            );
            Dot Tip(double petal, int count) =>
                new(PortableMath.Direction(petal * Math.Tau / Petals) * (100.0 * count / directions.Count));
            return new(
                name,
                Mark.Line,
                [
                    .. petals.SelectMany(each =>
                        new[] { default, Tip(each.Key - 0.5, each.Value), Tip(each.Key + 0.5, each.Value), default }
                    ),
                ],
                colour
            );
        }

        var even = Enumerable
            .Range(0, 73)
            .Select(k => new Dot(PortableMath.Direction(k * Math.Tau / 72) * (100.0 / Petals)));
        return new(
            "Directions from start to end",
            "up the gradient (% of tracks)",
            "across it (% of tracks)",
            [new("no preference", Mark.Dashes, [.. even]), Outline("control", control, 6), Outline("data", data, 0)]
        )
        {
            IsMap = true,
        };
    }

    private Chart PairAngles()
    {
        var bins = data.Pairs.ByAngle;
        List<Trace> traces =
        [
            new("up the gradient", Mark.Points, Dots(bins, bin => bin.Angle, bin => bin.Vx), 0),
            new("across it", Mark.Points, Dots(bins, bin => bin.Angle, bin => bin.Vy), 1),
        ];
        if (data.Pairs.Drift is { Value: var drift } && traces[0].Dots.Count > 0)
            traces.AddRange(
                Trace.Curve(Collective, 0, 180, angle => drift * (1 + double.CosPi(angle / 90)), 0),
                Trace.Curve($"{Collective}, across", 0, 180, angle => drift * double.SinPi(angle / 90), 1) with
                {
                    InLegend = false,
                },
                Trace.Curve(Alone, 0, 180, _ => drift, 0, Mark.Dashes),
                Trace.Curve($"{Alone}, across", 0, 180, _ => 0, 1, Mark.Dashes) with
                {
                    InLegend = false,
                }
            );
        return new(
            "The pair test",
            "angle of the pair to the gradient (degrees)",
            "velocity of the pair (µm/min)",
            traces
        );
    }

    private Chart VelocityBySize() =>
        BySize(
            "Velocity by size",
            "velocity up the gradient (µm/min)",
            each => each.Velocity,
            (_, velocity) => velocity
        );

    /// <summary>A group's velocity spreads as a lone cell's does, over the root of its size.</summary>
    private Chart IndexBySize() =>
        BySize(
            "Chemotactic index by size",
            "index, from frame to frame",
            each => each.Index,
            (size, velocity) =>
                data.Lone.Spread > 0 ? Prediction.IndexAt(velocity * Math.Sqrt(size) / data.Lone.Spread.Value) : null
        );

    /// <summary>Each theory has one free factor, fitted to the velocities by least squares.</summary>
    private Chart BySize(
        string title,
        string axis,
        Func<SizeClass, Estimate?> measured,
        Func<int, double, double?> fromVelocity
    )
    {
        List<SizeClass> known = [.. data.BySize.Where(each => each.Velocity?.Error > 0 && each.Size <= LargestSize)];
        Trace Theory(string name, Mark mark, Func<int, double> shape)
        {
            static double Weight(SizeClass each) => each.Steps * each.Size;
            var factor =
                known.Sum(each => Weight(each) * shape(each.Size) * each.Velocity?.Value)
                    / known.Sum(each => Weight(each) * Math.Pow(shape(each.Size), 2))
                ?? double.NaN;
            var sizes = double.IsFinite(factor) ? Enumerable.Range(1, Math.Max(7, known.Max(each => each.Size))) : [];
            return new(
                name,
                mark,
                [
                    .. from size in sizes
                    let value = fromVelocity(size, factor * shape(size))
                    where value is not null
                    select new Dot(size, value ?? 0),
                ]
            );
        }

        return new(
            title,
            "cells in the group",
            axis,
            [
                Theory(Collective, Mark.Line, MobilityOf),
                Theory(Alone, Mark.Dashes, _ => 1),
                new("data", Mark.Points, Dots(data.BySize, each => each.Size, measured), 0),
                new("control", Mark.Points, Dots(control?.BySize, each => each.Size, measured), 6),
            ]
        )
        {
            LogX = true,
        };
    }

    /// <summary>Over the lag, it rises while cells persist and levels off once they diffuse.</summary>
    private Chart Msd()
    {
        static List<Dot> OverLag(Measurement? measured) =>
            Dots(
                measured?.Msd.Where(each => each.Count >= measured.Msd[0].Count / 10),
                each => each.Lag,
                each => each.Msd is { } msd ? new(msd.Value / each.Lag, msd.Error / each.Lag) : null
            );
        return new(
            "Mean squared displacement of all cells",
            "lag (min)",
            "MSD / lag (µm²/min)",
            [
                new("data", Mark.Points, OverLag(data), 0, InLegend: control is not null),
                new("control", Mark.Points, OverLag(control), 6),
            ]
        )
        {
            LogX = true,
        };
    }
}
