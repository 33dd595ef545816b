namespace Chemotaxis.Results;

/// <param name="IsCurrent">Whether it is a point of the campaign as last run.</param>
internal sealed record LabelledPoint(Point Point, string? Label, bool IsCurrent = true);

/// <summary>Every point that a folder has been asked for: <c>points.parquet</c>.</summary>
internal static class PointsTable
{
    public const string ShapeColumn = "shape_xy";

    /// <summary>Few enough that the columns of a group take little memory.</summary>
    private const int RowsPerGroup = 8192;

    /// <summary>The stored points; null if they are lost. The summary holds the same columns, and stands in.</summary>
    /// <param name="own">If given, a file that was copied in from another campaign is passed over.</param>
    public static List<LabelledPoint>? Read(ResultsFolder folder, Provenance? own = null) =>
        Files(folder)
            .Where(path => own is null || !own.IsForeign(path))
            .Select(Read)
            .FirstOrDefault(read => read is not null);

    public static string[] Files(ResultsFolder folder) => [folder.Points, folder.Summary];

    public static List<LabelledPoint>? Read(string path) =>
        Disk.Exists(path) ? Damage.OrNull(() => PointsOf(ParquetFile.ReadWhole(path))) : null;

    public static List<LabelledPoint> PointsOf(RecordBatch batch)
    {
        // A campaign's own parameters stand between the built-in columns and the summary's.
        var own = batch
            .Columns.SkipWhile(column => column.Name != ShapeColumn)
            .Skip(1)
            .TakeWhile(column => column.Name != "replicates")
            .Where(column => !Array.TrueForAll(column.Numbers, double.IsNaN));
        var declared = ParameterSet.Named(own.Select(column => column.Name));
        // A parameter that is newer than the file has no column, and takes its neutral value.
        ColumnVector?[] columns =
        [
            .. declared.All.Select(parameter => batch.Find(parameter.IsShape ? ShapeColumn : parameter.Name)),
        ];
        var labels = batch["label"];
        var current = batch.Find("current");
        var cameras = batch.Find(PointText.CameraKey);
        var shapes = (batch[ShapeColumn].Texts ?? [])
            .OfType<string>()
            .Distinct()
            .ToDictionary(text => text, Shape.FromCoordinates);
        Point? first = null;
        return
        [
            .. Enumerable
                .Range(0, batch.Length)
                .Select(row =>
                {
                    var given = Array.ConvertAll(columns, column => column?[row]);
                    if (given[Parameters.StartShape.Index] is string text)
                        given[Parameters.StartShape.Index] = shapes[text];
                    if (given[Parameters.Equations.Index] is string lines)
                        given[Parameters.Equations.Index] = TypedModel.EquationsFrom(lines);
                    var camera = cameras?[row] is string filming ? Camera.Parse(filming) : null;
                    var point = Point.Restore(declared, given, like: first).FilmedBy(camera).Keeping(given);
                    first ??= point;
                    return new LabelledPoint(point, (string?)labels[row], IsCurrent: current?.NumberAt(row) != 0);
                }),
        ];
    }

    public static void Save(FolderLease lease, IReadOnlyList<LabelledPoint> points, Provenance provenance) =>
        lease.Replace(lease.Folder.Points, stream =>
            ParquetFile.WriteWhole(stream, Groups(points, entry => entry, _ => []), provenance)
        );

    /// <summary>The row groups of a table with a row for each point. There is always a first one.</summary>
    /// <param name="more">The columns that follow those of the points.</param>
    public static IEnumerable<RecordBatch> Groups<TRow>(
        IReadOnlyList<TRow> rows,
        Func<TRow, LabelledPoint> entryOf,
        Func<TRow[], IEnumerable<ColumnVector>> more
    )
    {
        var own = ParameterSet.Of(rows.Select(row => entryOf(row).Point)).Own;
        var hasCameras = rows.Any(row => entryOf(row).Point.Camera is not null);
        foreach (var group in rows.Chunk(RowsPerGroup).DefaultIfEmpty([]))
            yield return new([.. Columns([.. group.Select(entryOf)], own, hasCameras), .. more(group)]);
    }

    private static IEnumerable<ColumnVector> Columns(
        IReadOnlyList<LabelledPoint> points,
        IReadOnlyList<Parameter> own,
        bool hasCameras
    ) =>
        [
            ColumnVector.Text("point_id", points.Select(each => each.Point.Id)),
            ColumnVector.Text("label", points.Select(each => each.Label)),
            .. Parameters.BuiltIn.Zip(Point.Differences(points.Select(each => each.Point)), (parameter, differs) =>
                ColumnOf(parameter, points, differs)
            ),
            ColumnVector.Whole("current", points.Select(each => (double?)(each.IsCurrent ? 1 : 0))),
            .. hasCameras ? [CameraColumn(points)] : (ColumnVector[])[],
            ColumnVector.Text(ShapeColumn, points.Select(each => each.Point.Shape?.Coordinates)),
            .. own.Select(parameter => ColumnOf(parameter, points)),
        ];

    private static ColumnVector CameraColumn(IReadOnlyList<LabelledPoint> points) =>
        ColumnVector.Text(PointText.CameraKey, points.Select(each => each.Point.Camera?.ToString()));

    private static ColumnVector ColumnOf(Parameter parameter, IReadOnlyList<LabelledPoint> points, bool mayVary = true)
    {
        // Most columns hold one value, which spares a pass over all the points for each.
        var values = mayVary
            ? points.Select(each => each.Point.Value(parameter))
            : Enumerable.Repeat(points.Count > 0 ? points[0].Point.Value(parameter) : null, points.Count);
        return parameter.IsNumber
            ? ColumnVector.Real(parameter.Name, parameter.Unit, values.Select(value => (double?)value)) with
            {
                IsWhole = parameter.Bounds.Whole,
            }
            : ColumnVector.Text(parameter.Name, values.Select(value => value?.ToString()));
    }
}
