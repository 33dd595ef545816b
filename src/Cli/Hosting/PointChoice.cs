using Chemotaxis.Campaigns;
using Chemotaxis.Report;

namespace Chemotaxis.Cli;

/// <summary>Finds the one point of a folder that <c>--point</c> means.</summary>
internal static class PointChoice
{
    private const int MostListed = 6;

    /// <summary>Returns it with a title in words. A current point wins over those of earlier campaigns.</summary>
    /// <param name="wanted">Values, the beginning of an id, a label, or null for the only point.</param>
    public static (Point Point, string Title) Find(FolderContents contents, string? wanted, Scales scales)
    {
        var folder = contents.Folder;
        var points = PointsTable.Read(folder, contents.Own)
            ?? throw Damage.NeedsRepair(folder, $"{folder.Points} is missing or damaged.");
        var rows = points.ConvertAll(point => new SummaryRow(
            point,
            0,
            0,
            Statistics: [],
            Estimates: [],
            null,
            null,
            null
        ));
        var isValues = wanted?.Contains('=') == true && !rows.Exists(row => row.Label == wanted);
        var matches = wanted switch
        {
            null => rows,
            _ when isValues => rows.FindAll(new RowSelection(rows, scales).Values("--point", wanted)),
            _ when rows.FindAll(row => row.Label == wanted) is { Count: > 0 } labelled => labelled,
            _ => rows.FindAll(row => row.Point.Id.StartsWith(wanted.Trim(), StringComparison.OrdinalIgnoreCase)),
        };
        var candidates = ShownRows.Of(matches, all: false).Rows;
        if (candidates is [var only])
            return (only.Point, Title(only, rows.FindAll(row => row.IsCurrent || row == only)));

        var fault = (wanted, candidates.Count) switch
        {
            (null, _) => $"{folder.Root} has {candidates.Count:N0} points.",
            (_, 0) => $"No point of {folder.Root} matches {Origin.Quote(wanted)}.",
            _ => $"More than one point of {folder.Root} matches {Origin.Quote(wanted)}.",
        };
        throw new BadInputException(
            $"{fault} {Advice(candidates.Count > 0 ? candidates : ShownRows.Of(rows, all: false).Rows, isValues ? wanted : null, candidates.Count)}"
        );
    }

    private static string Advice(IReadOnlyList<SummaryRow> rows, string? given, int matches)
    {
        var axes = Variation.Axes([.. rows.Select(row => row.Point)]).DefaultIfEmpty(Parameters.Cells).ToList();
        string Values(Parameter axis)
        {
            List<string> levels =
            [
                .. rows.Select(row => row.Point.Value(axis) is { } value ? Readable.Value(value) : "none").Distinct(),
            ];
            return $"{axis} is {string.Join(", ", levels.Take(MostListed))}{(levels.Count > MostListed ? " and more" : "")}";
        }

        var example = axes.Select(axis =>
            $"{axis}={(rows[0].Point.Value(axis) is { } value ? Readable.Value(value) : "none")}"
        );
        if (matches > 0 && given is not null)
            example = example.Prepend(given);
        return $"Name one, as in --point \"{string.Join(',', example)}\": {string.Join("; ", axes.Select(Values))}.";
    }

    private static string Title(SummaryRow row, List<SummaryRow> beside)
    {
        var axes = Variation
            .Axes([.. beside.Select(each => each.Point)])
            .Where(axis => axis != Parameters.Cells && axis != Parameters.Preset);
        var kind =
            row.Point.Model.Typed is null && row.Point.Cells > 1
                ? $"{row.Point.Value(Parameters.Preset)} cell"
                : "cell";
        var words = $"{Readable.Count(row.Point.Cells, kind)}, {Labels.Model.Name(row, axes)}".TrimEnd(' ', ',');
        return row.Label is null ? words : $"{row.Label}: {words}";
    }
}
