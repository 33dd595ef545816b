namespace Chemotaxis.Campaigns;

/// <summary>Reads <c>[design]</c>: points spread over a box of parameters.</summary>
internal static class DesignReader
{
    public static readonly string[] Methods = ["sobol", "latin", "random"];

    public static Axis Read(Section design, long campaignSeed, ValueReader values)
    {
        var method = design.Need("method", "[design]").AsChoice(Methods);
        var count = (int)design.Need("count", "[design]").AsNumber(Bounds.Count(1, Limits.Points));
        var ranges = design.Need("ranges", "[design]");
        // Sorted, so that the order in which keys are written changes no point.
        List<Entry> keys =
        [
            .. ranges
                .AsSection()
                .Allow("in the ranges", CampaignKeys.Model(values.Declared))
                .Entries.OrderBy(entry => entry.Key, StringComparer.Ordinal),
        ];
        if (keys.Count == 0)
            throw ranges.Refuse("is empty. Give it a key, such as beta = [10, 30].");
        if (method == "sobol" && keys.Count > Sampler.SobolDimensions)
            throw ranges.Refuse(
                $"is past the limit of {Sampler.SobolDimensions} keys for a Sobol design. Use \"latin\"."
            );
        var intervals = keys.ConvertAll(key => IntervalOf(key, values.ParameterOf(key), values));
        var sampler = new Sampler(CampaignReader.Seed(design["seed"]) ?? campaignSeed, count);
        Func<int, int, double> fraction = method switch
        {
            "sobol" => sampler.Sobol,
            "latin" => sampler.Latin,
            _ => sampler.Random,
        };
        return new(keys, count, k =>
            [
                .. keys.Select(
                    (key, dimension) =>
                        values.Read(key with { Value = intervals[dimension].At(fraction(k, dimension)) })
                ),
            ]
        );
    }

    public static Interval IntervalOf(Entry key, Parameter parameter, ValueReader values)
    {
        var interval = key.Value switch
        {
            List<Entry> and [var from, var to] => Interval.Read(key, parameter, from, to, isLog: false, values),
            Section range => Interval.Read(
                key,
                parameter,
                range.Allow($"in the range of {key.Key}", "from", "to", "scale"),
                values
            ),
            _ => throw key.Refuse("must be [low, high], or { from = low, to = high, scale = \"log\" }."),
        };
        return interval.From < interval.To ? interval : throw key.Refuse("must go from a lower value to a higher one.");
    }
}
