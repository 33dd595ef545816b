namespace Chemotaxis.Results;

internal sealed record LabelledPoint(Point Point, string? Label);

/// <summary>Every point that a folder has been asked for: <c>points.parquet</c>.</summary>
internal static class Catalogue
{
    public const string ShapeColumn = "shape_xy";

    /// <summary>The stored points; null if they are lost. The summary holds the same columns, and stands in.</summary>
    /// <param name="own">If given, a file that was copied in from another campaign is passed over.</param>
    public static List<LabelledPoint>? Read(ResultsFolder folder, Provenance? own = null) =>
        Files(folder).Where(path => own is null || !own.IsForeign(path)).Select(Read).FirstOrDefault(read => read is not null);

    public static string[] Files(ResultsFolder folder) => [folder.Points, folder.Summary];

    public static List<LabelledPoint>? Read(string path) =>
        Disk.Exists(path) ? Damage.OrNull(() => PointsOf(ParquetFile.ReadWhole(path))) : null;

    public static List<LabelledPoint> PointsOf(Sheet sheet)
    {
        // A parameter that is newer than the file has no column, and takes its neutral value.
        var (columns, labels) =
            (Parameters.All.Select(parameter => sheet.Find(parameter.IsShape ? ShapeColumn : parameter.Name)).ToArray(), sheet["label"]);
        Dictionary<string, Shape> shapes = [];
        return [.. Enumerable.Range(0, sheet.Length).Select(row =>
        {
            var given = Array.ConvertAll(columns, column => column?[row]);
            if (given[Parameters.StartShape.Index] is string text)
                given[Parameters.StartShape.Index] = shapes.GetValueOrDefault(text) ?? (shapes[text] = Shape.FromCoordinates(text));
            return new LabelledPoint(Point.Restore(given), (string?)labels[row]);
        })];
    }

    public static void Save(Workspace workspace, IReadOnlyList<LabelledPoint> points, Provenance provenance) =>
        workspace.Replace(workspace.Folder.Points, stream => ParquetFile.WriteWhole(stream, new([.. Columns(points)]), provenance));

    public static IEnumerable<Series> Columns(IReadOnlyList<LabelledPoint> points) =>
    [
        Series.Text("point_id", points.Select(each => each.Point.Id)),
        Series.Text("label", points.Select(each => each.Label)),
        .. Parameters.All.Select(parameter => parameter.IsNumber
            ? Series.Real(parameter.Name, parameter.Unit,
                points.Select(each => (double?)each.Point.Value(parameter))) with { IsWhole = parameter.Bounds.Whole }
            : Series.Text(parameter.Name, points.Select(each => each.Point.Value(parameter)?.ToString()))),
        Series.Text(ShapeColumn, points.Select(each => each.Point.Shape?.Coordinates)),
    ];
}
