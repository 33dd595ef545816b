using Chemotaxis.Report;

namespace Chemotaxis.Cli;

/// <summary>
/// The first chart of a process takes most of a second, for loading and compiling. Drawing one while the journal starts
/// takes that off the end of a short run.
/// </summary>
internal sealed class Rehearsal : IDisposable
{
    private readonly Thread thread = new(Draw) { IsBackground = true, Name = "rehearsal" };

    public Rehearsal() => thread.Start();

    /// <summary>The process must not end while a thread is inside the drawing library.</summary>
    public void Dispose() => thread.Join();

    private static void Draw()
    {
        try
        {
            var point = Point.Of(("cells", 2), ("duration", 0.01));
            SummaryRow[] rows = [SummaryRow.Of(new(point, null), Accumulator.Empty, Statistic.BuiltIn)];
            var tracks = TableCharts.Tracks(
                "",
                Replay.Tracks(new(point, 1, Recording.Nothing), count: 1, mostSeconds: 1),
                Labels.Model
            );
            _ = Html.Charts(
                [
                    .. new SweepCharts(rows, Labels.Model).Choose().Take(1),
                    Backdrop.Behind(tracks, point, time: 0, Labels.Model),
                ],
                ""
            );
            _ = Explorer.Section(rows, Labels.Model, new(rows));
        }
        catch (Exception)
        {
            // The report will meet the same fault, and say so.
        }
    }
}
