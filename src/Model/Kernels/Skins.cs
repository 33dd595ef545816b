namespace Chemotaxis.Model;

/// <summary>
/// How far a cell may move before a Verlet list is renewed. The list holds the pairs that are within the range plus
/// both cells' leeways. More leeway lists more pairs and lasts longer; no result changes.
/// </summary>
/// <param name="Least">What every cell gets.</param>
/// <param name="Most">What the fastest get.</param>
internal readonly record struct Leeway(double Least, double Most)
{
    public static Leeway Uniform(double length) => new(length, length);
}

/// <summary>The leeways of a dual list, as in GROMACS. The inner list is pruned from the outer one.</summary>
/// <remarks>
/// No pair is missed, for this reason. Two cells that stay within their leeways close their gap by less than the sum of
/// those, so a list holds all pairs that can come into range. At each pruning, a cell's inner leeway is cut to what it
/// has left of its outer one, so the outer list holds too until the next pruning. It is rebuilt first if that would
/// leave a cell less than the least inner leeway. So the least outer leeway must be no smaller than that.
/// </remarks>
internal readonly record struct Skins(Leeway Inner, Leeway Outer)
{
    /// <summary>A list with these holds every pair, and is renewed only when the cells are placed anew.</summary>
    public static readonly Skins AllPairs = new(
        Leeway.Uniform(double.PositiveInfinity),
        Leeway.Uniform(double.PositiveInfinity)
    );

    /// <summary>The farthest that a list looks beyond the range.</summary>
    public double Thickest => 2 * Outer.Most;
}
