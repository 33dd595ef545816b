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
        // A campaign's own parameters stand between the built-in columns and the summary's.
        var own = sheet.Columns.SkipWhile(column => column.Name != ShapeColumn).Skip(1).TakeWhile(column => column.Name != "replicates");
        var declared = new ParameterSet(own.Select(column => (column.Name, default(double?))));
        // A parameter that is newer than the file has no column, and takes its neutral value.
        Series?[] columns = [.. declared.All.Select(parameter => sheet.Find(parameter.IsShape ? ShapeColumn : parameter.Name))];
        var labels = sheet["label"];
        var shapes = (sheet[ShapeColumn].Texts ?? []).OfType<string>().Distinct().ToDictionary(text => text, Shape.FromCoordinates);
        return [.. Enumerable.Range(0, sheet.Length).Select(row =>
        {
            var given = Array.ConvertAll(columns, column => column?[row]);
            if (given[Parameters.StartShape.Index] is string text) given[Parameters.StartShape.Index] = shapes[text];
            return new LabelledPoint(Point.Restore(declared, given), (string?)labels[row]);
        })];
    }

    public static void Save(Workspace workspace, IReadOnlyList<LabelledPoint> points, Provenance provenance) =>
        workspace.Replace(workspace.Folder.Points, stream => ParquetFile.WriteWhole(stream, new([.. Columns(points)]), provenance));

    public static IEnumerable<Series> Columns(IReadOnlyList<LabelledPoint> points) =>
    [
        Series.Text("point_id", points.Select(each => each.Point.Id)),
        Series.Text("label", points.Select(each => each.Label)),
        .. Parameters.BuiltIn.Select(parameter => ColumnOf(parameter, points)),
        Series.Text(ShapeColumn, points.Select(each => each.Point.Shape?.Coordinates)),
        .. ParameterSet.Of(points.Select(each => each.Point)).Own.Select(parameter => ColumnOf(parameter, points)),
    ];

    private static Series ColumnOf(Parameter parameter, IReadOnlyList<LabelledPoint> points)
    {
        var values = points.Select(each => each.Point.Value(parameter));
        return parameter.IsNumber
            ? Series.Real(parameter.Name, parameter.Unit, values.Select(value => (double?)value)) with { IsWhole = parameter.Bounds.Whole }
            : Series.Text(parameter.Name, values.Select(value => value?.ToString()));
    }
}
