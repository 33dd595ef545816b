namespace Chemotaxis.Campaigns;

/// <summary>The rows of totals and means that people put below a table. They would pass for more points.</summary>
internal static class SummaryRows
{
    private static readonly string[] Sure =
    [
        "total",
        "totals",
        "grand_total",
        "subtotal",
        "sum",
        "mean",
        "means",
        "average",
        "averages",
        "avg",
        "median",
        "stdev",
        "st_dev",
        "std_dev",
        "standard_deviation",
        "standard_error",
        "variance",
        "summe",
        "mittelwert",
        "somme",
        "moyenne",
        "promedio",
        "среднее",
        "итого",
        "合计",
        "平均",
        "평균",
    ];

    /// <summary>These are fair labels too, so they only lead the search upwards.</summary>
    private static readonly string[] Possible =
    [
        "sd",
        "std",
        "se",
        "sem",
        "min",
        "max",
        "minimum",
        "maximum",
        "count",
        "n",
        "cv",
    ];

    public static void Refuse(TextSheet sheet, Heading?[] headings)
    {
        var label = Array.FindIndex(headings, heading => heading?.Key == "label");
        foreach (var column in ((int[])[label, 0]).Where(column => column >= 0).Distinct())
        {
            string CellOf(TextRow row) => row.Cells.ElementAtOrDefault(column) ?? "";
            bool IsAmong(TextRow row, string[] words) =>
                words.Contains(Spelling.Normal(CellOf(row).Split('(', ':')[0].Replace('.', ' ')));

            List<TextRow> trailing =
            [
                .. sheet.Rows.Skip(1).Reverse().TakeWhile(row => IsAmong(row, Sure) || IsAmong(row, Possible)),
            ];
            if (trailing.FindLast(row => IsAmong(row, Sure)) is not { } summary)
                continue;
            // A column of notes may say anything.
            var isOneNoteOfMany =
                headings[column] is null && sheet.Rows.Except(trailing).Any(row => CellOf(row).Any(char.IsLetter));
            if (isOneNoteOfMany)
                continue;
            throw new Origin(sheet.Path, summary.Number, headings[column]?.Key ?? "1").Refuse(
                $"{Origin.Quote(CellOf(summary))} looks like a row of totals or means. Remove the row, "
                    + "or give the point another label."
            );
        }
    }
}
