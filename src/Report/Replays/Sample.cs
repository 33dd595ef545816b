namespace Chemotaxis.Report;

/// <summary>A replayed cluster at one time.</summary>
/// <param name="Cells">Its rows of the cells table.</param>
/// <param name="Variables">Those of the first cell, then those of the second, and so on.</param>
internal sealed record Sample(Rows Cells, double[] Variables)
{
    public double Time => Cells[0][1];
    public IEnumerable<Vec> Positions => Vectors("x");
    public IEnumerable<Vec> Polarities => Vectors("px");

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
