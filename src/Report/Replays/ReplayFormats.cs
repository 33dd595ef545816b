using System.Text;

namespace Chemotaxis.Report;

/// <summary>The files that a replay can become, by extension.</summary>
internal static class ReplayFormats
{
    /// <summary>Refuses at once what cannot be written.</summary>
    public static Action<Stream> WriterFor(string path, Replay replay) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".parquet" => stream =>
                ParquetFile.Write(
                    stream,
                    RecordBatches.FromRows(Tables.Cells.Table, replay.Run().Select(rows => (replay.Point.Id, rows))),
                    replay.Provenance
                ),
            ".xyz" or ".extxyz" => stream => WriteXyz(stream, replay),
            ".html"
            or ".htm" when (double)replay.Grid.Samples * replay.Point.Cells > Animation.MostCellSamplesOf(replay) =>
                throw new BadInputException(
                    $"{replay.Grid.Samples:N0} frames of {replay.Point.Cells:N0} cells are past the limit of "
                        + $"{Animation.MostCellSamplesOf(replay):N0} for a page. Raise --sample-every, or write .xyz."
                ),
            ".html" or ".htm" => stream => stream.Write(Encoding.UTF8.GetBytes(Animation.Render(replay))),
            _ => throw new BadInputException(
                $"--out {path} must end in .parquet, .xyz or .html, which decides what is written."
            ),
        };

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
