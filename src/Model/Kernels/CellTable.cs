using System.Runtime.Intrinsics;

namespace Chemotaxis.Model;

/// <summary>
/// One plane vector for each cell of a lone trajectory, stored so that any cells can be gathered into the lanes.
/// Loading each cell's two numbers at once and shuffling beats the processor's own gather instructions.
/// </summary>
internal readonly unsafe struct CellTable<T>(int blocks)
    where T : unmanaged
{
    // One block more, for the dummy cell that pads the lists.
    private readonly AlignedArray<Vector2Wide<T>> entries = new(blocks + 1);

    public nint Address => (nint)entries.First;

    /// <summary>Shuffles work within pieces of 16 bytes, and so many entries fit into one.</summary>
    private static int EntriesPerPiece
    {
        [MethodImpl(Jit.Inline)]
        get => 8 / sizeof(T);
    }

    /// <summary>
    /// Where the entry of a slot is, given its index. The pieces of a block take turns between its two vectors, which
    /// is what one shuffle gives.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static uint OffsetOf(int slot)
    {
        var (block, lane) = uint.DivRem((uint)slot, (uint)Vector<T>.Count);
        var (piece, within) = uint.DivRem(lane, (uint)EntriesPerPiece);
        var vector = 2 * block + piece % 2;
        return vector * (uint)sizeof(Vector<T>) + piece / 2 * 16 + within * 2 * (uint)sizeof(T);
    }

    [MethodImpl(Jit.Inline)]
    public void Store(int block, Vector2Wide<T> values) =>
        entries[block] = new(Shuffles.ZipLow(values.X, values.Y), Shuffles.ZipHigh(values.X, values.Y));

    /// <summary>The entry at this offset, in every lane.</summary>
    [MethodImpl(Jit.Inline)]
    public Vector2Wide<T> Broadcast(uint offset)
    {
        var entry = (T*)((byte*)entries.First + offset);
        return new(new(entry[0]), new(entry[1]));
    }

    /// <summary>The entries at these offsets, one in each lane.</summary>
    [MethodImpl(Jit.Inline)]
    public Vector2Wide<T> Gather(uint* offsets) => GatherFrom((byte*)entries.First, offsets);

    /// <summary>The same for compiled kernels, which know a table by its <see cref="Address"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector2Wide<T> GatherFrom(byte* table, uint* offsets)
    {
        var even = EveryOtherPiece(table, offsets, 0);
        var odd = EveryOtherPiece(table, offsets, 1);
        return new(Shuffles.Evens(even, odd), Shuffles.Odds(even, odd));
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<T> EveryOtherPiece(byte* table, uint* offsets, int first)
    {
        if (Wide.Count == 2)
            return Piece(table, offsets, first).AsVector();
        if (Wide.Count == 4)
            return TwoPieces(table, offsets, first).AsVector();
        return TwoPieces(table, offsets, first)
            .ToVector512Unsafe()
            .WithUpper(TwoPieces(table, offsets, first + 4))
            .AsVector();
    }

    [MethodImpl(Jit.Inline)]
    private static Vector256<T> TwoPieces(byte* table, uint* offsets, int first) =>
        Vector256.Create(Piece(table, offsets, first), Piece(table, offsets, first + 2));

    [MethodImpl(Jit.Inline)]
    private static Vector128<T> Piece(byte* table, uint* offsets, int piece) =>
        typeof(T) == typeof(double)
            ? *(Vector128<T>*)(table + offsets[piece])
            : Shuffles.LoadHalves(table + offsets[2 * piece], table + offsets[2 * piece + 1]).As<float, T>();
}
