namespace Chemotaxis.Model;

/// <summary>
/// A <see cref="Pair"/> as byte offsets into an array of blocks, which spares the pair loops two multiplications.
/// </summary>
internal readonly struct BlockPair(uint a, uint b)
{
    public readonly uint A = a,
        B = b;

    [MethodImpl(Jit.Inline)]
    public static BlockPair Between(int a, int b) =>
        new((uint)(a * Unsafe.SizeOf<CellBlock>()), (uint)(b * Unsafe.SizeOf<CellBlock>()));
}
