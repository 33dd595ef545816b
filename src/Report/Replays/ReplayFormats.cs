using System.Text;

namespace Chemotaxis.Report;

/// <summary>The files that a replay can become, by extension.</summary>
internal static class ReplayFormats
{
    private const int MostCellsDrawn = 20_000;

    /// <summary>Refuses at once what cannot be written.</summary>
    /// <param name="time">The moment of a still, or the end of a movie; null for the last sample.</param>
    public static Action<Stream> WriterFor(string path, Replay replay, double? time)
    {
        var extension = Path.GetExtension(path).ToLowerInvariant();
        var still = FigureFiles.For(extension);
        var isMovie = extension is ".gif" or ".mp4";
        if (time is not null && still is null && !isMovie)
            throw new BadInputException(
                "--time picks the moment of a still, or the end of a movie. Leave it out, or write .png."
            );
        if (time > replay.Point[Parameters.Duration])
            throw new BadInputException(
                $"--time {time} is past the point's duration of {replay.Point[Parameters.Duration]}."
            );
        if ((still is not null || isMovie) && replay.Point.Cells > MostCellsDrawn)
            throw new BadInputException(
                $"{replay.Point.Cells:N0} cells are past the limit of {MostCellsDrawn:N0} for a picture. Write .xyz."
            );
        if (isMovie || extension is ".html" or ".htm")
            RefuseLongFilm(replay, isMovie);

        return extension switch
        {
            _ when still is not null => stream => stream.Write(still([Still(replay, time)])),
            _ when isMovie => stream => Movie.Write(stream, Film(replay, time), isGif: extension == ".gif"),
            ".parquet" => stream =>
                ParquetFile.Write(
                    stream,
                    RecordBatches.FromRows(Tables.Cells.Table, replay.Run().Select(rows => (replay.Point.Id, rows))),
                    replay.Provenance
                ),
            ".xyz" or ".extxyz" => stream => WriteXyz(stream, replay),
            ".html" or ".htm" => stream => stream.Write(Encoding.UTF8.GetBytes(Animation.Render(replay))),
            _ => throw new BadInputException(
                $"--out {path} must end in .png, .svg, .pdf, .gif, .mp4, .html, .xyz or .parquet, "
                    + "which decides what is written."
            ),
        };
    }

    private static void RefuseLongFilm(Replay replay, bool isMovie)
    {
        var most = Math.Min(
            Animation.MostCellSamplesOf(replay) / replay.Point.Cells,
            isMovie ? Movie.MostFrames : int.MaxValue
        );
        if (replay.Grid.Samples > most)
            throw new BadInputException(
                $"{replay.Grid.Samples:N0} frames are past the limit of {most:N0} for "
                    + $"{Readable.Count(replay.Point.Cells, "cell")}. "
                    + "Raise --sample-every, or write .xyz."
            );
    }

    /// <summary>The trajectory is still computed to its end, where it is compared with its stored row.</summary>
    private static IEnumerable<Sample> Until(Replay replay, double? time) =>
        replay.Frames().Where((frame, k) => k == 0 || !(frame.Time > time + replay.Grid.Time(replay.Grid.Stride) / 2));

    private static Chart Still(Replay replay, double? time)
    {
        List<Vec> way = [];
        List<Sample> last = [];
        foreach (var frame in Until(replay, time))
        {
            way.Add(Vec.Mean([.. frame.Positions]));
            last = [frame];
        }
        return new Stills(replay, way, last).Of(last[0], way.Count - 1);
    }

    private static IEnumerable<Chart> Film(Replay replay, double? time)
    {
        List<Sample> frames = [.. Until(replay, time)];
        return frames.Select(new Stills(replay, frames.Select(frame => Vec.Mean([.. frame.Positions])), frames).Of);
    }

    /// <summary>
    /// Extended XYZ, with the column names that OVITO maps by itself. Polarity shows as its velocity.
    /// </summary>
    private static void WriteXyz(Stream stream, Replay replay)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        var variables = string.Concat(
            replay.VariableNames.Select(name => $":variable_{Typography.SpeltOut(name).Replace('.', '_')}:R:1")
        );
        foreach (var sample in replay.Samples())
        {
            text.WriteLine(sample.Cells.Count);
            text.WriteLine(
                $"Properties=species:S:1:pos:R:3:velo:R:3:radius:R:1:id:I:1:fragment:I:1{variables} "
                    + $"Time={sample.Time} pbc=\"F F F\" point_id={replay.Point.Id} replicate={replay.Replicate}"
            );
            for (var cell = 0; cell < sample.Cells.Count; cell++)
            {
                var own = string.Concat(sample.VariablesOf(cell).Select(value => $" {value}"));
                if (sample.Cells[cell] is [_, _, _, var x, var y, var px, var py, var fragment])
                    text.WriteLine($"X {x} {y} 0 {px} {py} 0 0.5 {cell + 1} {fragment}{own}");
            }
        }
    }
}
