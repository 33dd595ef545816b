namespace Chemotaxis.Report;

/// <summary>A replayed cluster at one time.</summary>
/// <param name="Cells">Its rows of the cells table.</param>
/// <param name="Variables">Those of the first cell, then those of the second, and so on.</param>
internal sealed record Sample(Rows Cells, double[] Variables)
{
    public const double Negligible = 1e-9;

    public double Time => Cells[0][1];
    public IEnumerable<Vec> Positions => Vectors("x");
    public IEnumerable<Vec> Polarities => Vectors("px");

    public int FragmentOf(int cell) => (int)Cells[cell][Cells.Table.IndexOf("fragment")];

    /// <summary>
    /// The polarity that is drawn as an arrow one diameter long. Nine in ten arrows then stay within 0.8.
    /// </summary>
    public static double UnitArrow(IEnumerable<Sample> frames)
    {
        double[] sizes = [.. frames.SelectMany(frame => frame.Polarities).Select(polarity => polarity.Length).Order()];
        return Math.Max(Negligible, sizes[(int)(0.9 * (sizes.Length - 1))]) / 0.8;
    }

    public double[] VariablesOf(int cell)
    {
        var count = Variables.Length / Cells.Count;
        return Variables[(cell * count)..((cell + 1) * count)];
    }

    private IEnumerable<Vec> Vectors(string firstColumn)
    {
        var column = Cells.Table.IndexOf(firstColumn);
        return Enumerable.Range(0, Cells.Count).Select(cell => new Vec(Cells[cell][column], Cells[cell][column + 1]));
    }
}
