namespace Chemotaxis.Campaigns;

/// <summary>Reads <c>[sweep]</c> and <c>[sweep.zip]</c>.</summary>
internal static class SweepReader
{
    public static IEnumerable<Axis> Read(Section sweep, bool written, ValueReader values)
    {
        if (written && !sweep.Entries.Any())
            throw sweep.Origin.Refuse("[sweep] is empty. Give it a key, such as cells = [1, 2, 7], or remove it.");
        return sweep.Entries.Select(entry => entry.Key == "zip" ? Zip(entry, values) : Values(entry, values));
    }

    private static Axis Zip(Entry zip, ValueReader values)
    {
        List<Axis> columns =
        [
            .. zip.AsSection()
                .Allow("in [sweep.zip]", CampaignKeys.Model(values.Declared))
                .Entries.Select(entry => Values(entry, values)),
        ];
        if (columns.Count == 0)
            throw zip.Refuse("is empty. Give it lists of equal length, or remove it.");
        if (columns.Find(column => column.Count != columns[0].Count) is { } odd)
            throw odd.Keys[0]
                .Refuse(
                    $"has {odd.Count} values, but {columns[0].Keys[0].Key} has {columns[0].Count}. "
                        + "The lists of a zip must be equally long."
                );
        return new([.. columns.SelectMany(column => column.Keys)], columns[0].Count, k =>
            [.. columns.SelectMany(column => column.At(k))]
        );
    }

    private static Axis Values(Entry entry, ValueReader values)
    {
        if (entry.Value is Section range)
            return Range(entry, range.Allow($"in the range of {entry.Key}", CampaignKeys.Range), values);
        var list = entry.Value as List<Entry> ?? [entry];
        if (list.Count == 0)
            throw entry.Refuse("is an empty list, which leaves no points. Give it a value, or remove it.");
        return new([entry], list.Count, k => [values.Read(list[k])]);
    }

    private static Axis Range(Entry entry, Section range, ValueReader values)
    {
        var span = Interval.Read(entry, values.ParameterOf(entry), range, values);
        // Steps are counted in the unit that they were written in, so that each value is the one that would be typed.
        var unit = ((string[])["step", "to", "from"])
            .Select(key => Quantity.UnitIn(range[key]?.Value as string))
            .FirstOrDefault(name => name is not null);
        double Written(double value) =>
            unit is null
                ? value
                : Scales.Tidy(
                    value / values.Number(entry with { Value = $"1 {unit}" }, span.Parameter.Unit, Bounds.Any),
                    13
                );
        Setting[] Checked(double value) =>
            [values.Read(entry with { Value = unit is null ? value : $"{Parameter.Show(value)} {unit}" })];
        span = span with { From = Written(span.From), To = Written(span.To) };
        if (!double.IsFinite(span.From + span.To))
            throw entry.Refuse("has ends that are past the limit of floating-point numbers.");
        switch (range["step"], range["count"])
        {
            case ({ } step, null) when !span.IsLog:
                var size = Written(values.Number(step, span.Parameter.Unit, Bounds.Any));
                if (size == 0 || !double.IsFinite(size) || (span.To - span.From) / size < 0)
                {
                    throw entry.Refuse(
                        $"has step = {Parameter.Show(size)}, "
                            + $"which never gets from {Parameter.Show(span.From)} to {Parameter.Show(span.To)}."
                    );
                }
                var steps = Decimals.WholeSteps(span.From, span.To, size);
                if (steps >= Limits.Points)
                    throw entry.Refuse($"has a step that goes past the limit of {Limits.Points:N0} points.");
                return new([entry], (int)steps + 1, k => Checked(Decimals.Step(span.From, size, k)));
            case (null, { } count):
                var last = (int)count.AsNumber(Bounds.Count(span.From == span.To ? 1 : 2, Limits.Points)) - 1;
                return new([entry], last + 1, k => Checked(span.Division(k, last)));
            default:
                throw entry.Refuse(
                    span.IsLog ? "needs a count, and no step, on a log scale." : "needs either a step or a count."
                );
        }
    }
}
