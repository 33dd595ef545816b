namespace Chemotaxis.Model;

/// <summary>
/// How far beyond the range the lists look. A thicker skin lists more pairs and lasts longer; no result changes.
/// </summary>
/// <param name="Inner">For the <see cref="InnerVerletList{T}"/> of a lone trajectory.</param>
/// <param name="Outer">
/// For the <see cref="OuterVerletList{T}"/> on top of that, and for a <see cref="SharedVerletList{T}"/>.
/// </param>
internal readonly record struct Skins(double Inner, double Outer)
{
    public double Both => Inner + Outer;

    public static Skins For(Point point) => point.Model.Packing.SkinsFor(point.Cells);
}
