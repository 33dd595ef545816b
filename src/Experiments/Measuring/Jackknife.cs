namespace Chemotaxis.Experiments;

/// <summary>
/// Sums for each independent unit, such as a track or a pair. Any function of their totals gets its standard error by
/// leaving out one unit at a time.
/// </summary>
internal sealed class Jackknife(int width)
{
    private readonly Dictionary<long, double[]> units = [];

    public delegate double Statistic(ReadOnlySpan<double> totals);

    public int Units => units.Count;

    public double[] Totals
    {
        get
        {
            var totals = new double[width];
            foreach (var sums in units.Values)
            {
                for (var k = 0; k < width; k++)
                    totals[k] += sums[k];
            }
            return totals;
        }
    }

    /// <summary>A unit's sums, to add to.</summary>
    public double[] this[long unit]
    {
        get
        {
            if (!units.TryGetValue(unit, out var sums))
            {
                sums = new double[width];
                units[unit] = sums;
            }
            return sums;
        }
    }

    public void Add(long unit, params ReadOnlySpan<double> values)
    {
        var sums = this[unit];
        for (var k = 0; k < values.Length; k++)
            sums[k] += values[k];
    }

    /// <summary>One sum over the first, which counts what was added.</summary>
    public Estimate? Mean(int index) => Of(totals => totals[index] / totals[0]);

    /// <summary>Null if the statistic has no value. Its error is null if that depends on a single unit.</summary>
    public Estimate? Of(Statistic statistic)
    {
        var totals = Totals;
        var value = Units == 0 ? double.NaN : statistic(totals);
        if (!double.IsFinite(value))
            return null;

        var rest = new double[width];
        double sum = 0,
            squares = 0;
        foreach (var sums in units.Values)
        {
            for (var k = 0; k < width; k++)
                rest[k] = totals[k] - sums[k];
            var change = statistic(rest) - value;
            sum += change;
            squares += change * change;
        }
        var variance = (squares - sum * sum / Units) * (Units - 1) / Units;
        return new(value, Units > 1 && double.IsFinite(variance) ? Math.Sqrt(Math.Max(0, variance)) : null);
    }
}
