namespace Chemotaxis.Model;

/// <summary>How far beyond the range the lists look. A thicker skin lists more pairs and lasts longer; no result changes.</summary>
/// <param name="Short">For the <see cref="ShortList"/> of a lone trajectory.</param>
/// <param name="Long">For the <see cref="LongList"/> on top of that, and for a <see cref="NeighbourList"/>.</param>
internal readonly record struct Skins(double Short, double Long)
{
    public double Both => Short + Long;

    public static Skins For(Point point) => point.Model.Packing.SkinsFor(point.Cells);
}
