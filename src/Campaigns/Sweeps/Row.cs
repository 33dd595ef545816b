namespace Chemotaxis.Campaigns;

/// <summary>One explicit point, from <c>[[points]]</c> or a points file.</summary>
internal sealed record Row(Setting[] Settings, int Replicates, string? Label, Origin Origin)
{
    public static Row Read(Section row, int replicates, ValueReader values)
    {
        var label = row["label"] switch
        {
            null => null,
            { Value: long or double } number => Parameter.Show(number.Value),
            var text => text.AsText(),
        };
        if (label?.Length > Limits.LabelLength)
            throw row.Need("label", "").Refuse($"is past the limit of {Limits.LabelLength} characters.");
        var hasCoordinates = row[SheetColumns.Coordinates] is not null;
        var settings = row.Entries.Where(each =>
            each.Key is not ("label" or "replicates") && !(each.Key == "shape" && hasCoordinates)
        );
        return new(
            [.. settings.Select(AsParameter).Select(values.Read)],
            (int?)row["replicates"]?.AsNumber(Limits.Replicates) ?? replicates,
            label is "" ? null : label,
            row.Origin
        );
    }

    /// <summary>Coordinates in the form <c>x y;x y</c> become a shape like any that is written as a list.</summary>
    private static Entry AsParameter(Entry entry)
    {
        if (entry.Key != SheetColumns.Coordinates)
            return entry;
        Entry Shape(object value) => new("shape", value, entry.Origin);
        return Shape(
            entry
                .AsText()
                .TrimStart('\'')
                .Split(';')
                .Select(site => Shape(site.Split(' ').Select(text => Shape(Quantity.NumberOrText(text))).ToList()))
                .ToList()
        );
    }
}
