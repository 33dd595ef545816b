namespace Chemotaxis.Report;

/// <summary>A figure that a user asked for. What cannot be drawn is refused, in the words of the options.</summary>
internal sealed record PlotRequest(SummaryColumn X, SummaryColumn Y, SummaryColumn? Z, SummaryColumn? By)
{
    private const int MostSeries = 32;

    /// <summary>The points that have a place in the figure.</summary>
    public List<SummaryRow> Drawn(IReadOnlyList<SummaryRow> rows)
    {
        SummaryColumn[] numbers = Z is null ? [Y] : [X, Y, Z];
        if (Array.Find(numbers, column => !column.IsNumber) is { } text)
            throw new BadInputException(
                $"{text.Name} is not a number. Give it to --by{(Z is null ? " or --x" : "")} instead."
            );
        if (numbers.Append(X).FirstOrDefault(column => rows.All(row => column.Value(row) is null)) is { } empty)
            throw new BadInputException($"None of these points has a value of {empty.Name}.");
        List<SummaryRow> drawn = [.. rows.Where(row => numbers.All(column => column.Value(row) is not null))];
        return drawn.Count > 0 ? drawn : throw new BadInputException("No point has a value in all of these columns.");
    }

    public List<Chart> Panels(IReadOnlyList<SummaryRow> rows, Labels labels)
    {
        void RefuseMoreThan(int most, string option, SummaryColumn? column)
        {
            if (column is not null && rows.DistinctBy(column.Value).Count() is var levels && levels > most)
                throw new BadInputException(
                    $"{option} {column.Name} has {levels:N0} values, past the limit of {most}. Choose some with --where"
                        + (column.IsNumber && Z is null ? $", or draw a map with --y {column.Name} --z {Y.Name}." : ".")
                );
        }

        RefuseMoreThan(Z is null ? MostSeries : SummaryPlot.MostPanels, "--by", By);
        RefuseMoreThan(SummaryPlot.MostCategories, "--x", X.IsNumber ? null : X);
        var plot = new SummaryPlot(rows, labels);
        var panels = Z is null ? plot.Curves(X, Y, By) : plot.Map(X, Y, Z, By);
        return panels.Count <= 2 * SummaryPlot.MostPanels
            ? panels
            : throw new BadInputException($"This would take {panels.Count} panels. Choose some points with --where.");
    }

    /// <summary>
    /// The figure's numbers: the columns that were named, their errors, and what else tells the points apart.
    /// </summary>
    public RecordBatch Table(IReadOnlyList<SummaryRow> rows)
    {
        var named = new[] { X, Y, Z, By }
            .OfType<SummaryColumn>()
            .SelectMany(column => column.Error is null ? [column] : new[] { column, column.ErrorColumn() });
        var all = SummaryColumn.All(rows);
        var theory = all.Where(column =>
            Z is null
            && column.Name == (Y.Name == "ci" ? "theory_ci" : "theory_vx")
            && rows.Any(row => Y.Theory(row) is not null)
        );
        var others = Variation.Chosen([.. rows.Select(row => row.Point)]).Select(SummaryColumn.Of);
        var names = all.Take(rows.Any(row => row.Label is not null) ? 2 : 1);
        return new([
            .. names
                .Concat(named)
                .Concat(theory)
                .Concat(others)
                .DistinctBy(column => column.Name)
                .Select(column => column.VectorOf(rows)),
        ]);
    }
}
