namespace Chemotaxis.Model;

/// <summary>A <see cref="Pair"/> as byte offsets into an array of cells, which spares the pair loops two multiplications.</summary>
internal readonly struct Link(uint a, uint b)
{
    public readonly uint A = a, B = b;
}
