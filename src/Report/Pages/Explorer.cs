using System.Runtime.InteropServices;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Chemotaxis.Report;

/// <summary>The part of a report in which the reader picks what to plot. It is drawn by Observable Plot.</summary>
internal static class Explorer
{
    private const int MostPoints = 100_000;

    private static readonly JsonSerializerOptions Escaping = new() { Encoder = JavaScriptEncoder.Default };

    public static string Script =>
        string.Join(";\n", ((string[])["d3.min.js", "plot.umd.min.js", "explorer.js"]).Select(Assets.Text));

    public static Html Section(IReadOnlyList<SummaryRow> all, Labels labels, Headlines headlines)
    {
        List<SummaryRow> rows = all.Count > MostPoints ? [.. all.Thin(MostPoints)] : [.. all];
        List<Point> points = [.. rows.Select(row => row.Point)];
        var axes = Variation.Axes(points).OrderByDescending(axis => axis.IsNumber).ToList();
        List<SummaryColumn> parameters =
        [
            .. axes.Union(Variation.Varying(points)).DefaultIfEmpty(Parameters.Cells).Select(SummaryColumn.Of),
        ];
        if (rows.Any(row => row.Label is not null))
            parameters.Add(SummaryColumn.Label);
        var quantities = headlines.Columns().Concat(SummaryColumn.Results(rows)).DistinctBy(column => column.Name);

        // A column at a time, since the writer's buffers for a whole table would be several times its size.
        IEnumerable<Html> Listed(IEnumerable<SummaryColumn> columns) =>
            columns.Select((column, k) => Html.Of($"{(k > 0 ? "," : "")}{Json(Describe(column, rows, labels))}"));
        var ids = Json(string.Join(' ', points.Select(point => point.Id)));
        Html data = $$"""
            {"ids":{{ids}},"axes":{{axes.Count}},"parameters":[{{Listed(parameters)}}],
            "quantities":[{{Listed(quantities)}}]}
            """;
        var thinned = rows.Count < all.Count ? $"It holds {rows.Count:N0} of the points, evenly spread." : "";
        return $"""
            <h2>Explore</h2>
            <p>Pick what to draw, and point at a dot to read its values and its id. {thinned}</p>
            <form class="controls" id="choices">
            <label>Quantity <select name="quantity"></select></label>
            <label>against <select name="x"></select></label>
            <label>and <select name="y"></select></label>
            <label>Series <select name="series"></select></label>
            <label>Panels <select name="panels"></select></label>
            <label><input type="checkbox" name="logX"> log x</label>
            <label><input type="checkbox" name="logY"> log y</label>
            <button type="button" id="save-svg">Save SVG</button> <button type="button" id="save-png">Save PNG</button>
            </form>
            <div id="explorer"></div>
            <p id="readout" class="lead" role="status"></p>
            <script id="summary" type="application/json">{data}</script>
            """;
    }

    /// <summary>The writer escapes &lt;, so nothing in the data can end its script element.</summary>
    private static Html Json(JsonNode node) => Html.Trusted(node.ToJsonString(Escaping));

    private static JsonObject Describe(SummaryColumn column, List<SummaryRow> rows, Labels labels)
    {
        // Single precision in base 64 is a third as long as decimals, and read at once.
        string? Packed(Func<SummaryRow, double?> number)
        {
            float[] values = [.. rows.Select(row => (float)(number(row) * labels.Factor(column.Unit) ?? double.NaN))];
            return Array.TrueForAll(values, float.IsNaN)
                ? null
                : Convert.ToBase64String(MemoryMarshal.AsBytes(values.AsSpan()));
        }

        var described = new JsonObject { ["name"] = column.Name, ["axis"] = labels.Axis(column.Name, column.Unit) };
        if (!column.IsNumber)
        {
            described["texts"] = new JsonArray([
                .. rows.Select(row =>
                    JsonValue.Create(column.Value(row) is { } value ? Readable.Value(value) : "none")
                ),
            ]);
            return described;
        }
        described["values"] = Packed(column.NumberIn);
        described["errors"] = Packed(column.Error ?? (_ => null));
        described["theory"] = Packed(column.Theory);
        return described;
    }
}
