using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Chemotaxis.Model;

/// <summary>
/// One plane vector for each cell of a lone trajectory, stored so that any cells can be gathered into the lanes.
/// Loading 16 bytes for each cell and shuffling beats the processor's own gather instructions.
/// </summary>
internal readonly unsafe struct CellTable(int blocks)
{
    private const int EntryBytes = 16;

    // One block more, for the dummy cell that pads the lists.
    private readonly AlignedArray<Vector2Wide> entries = new(blocks + 1);

    public nint Address => (nint)entries.First;

    /// <summary>Where a cell's entry is. A block holds its even lanes first, which is what one shuffle gives.</summary>
    [MethodImpl(Jit.Inline)]
    public static uint OffsetOf(Slot slot) =>
        (uint)(slot.Block * Wide.Count + (slot.Lane & 1) * (Wide.Count / 2) + (slot.Lane >> 1)) * EntryBytes;

    [MethodImpl(Jit.Inline)]
    public void Store(int block, Vector2Wide values) =>
        entries[block] = new(Firsts(values.X, values.Y), Seconds(values.X, values.Y));

    /// <summary>The entries at these offsets, one in each lane.</summary>
    [MethodImpl(Jit.Inline)]
    public Vector2Wide Gather(uint* offsets) => GatherFrom((byte*)entries.First, offsets);

    /// <summary>The same for compiled kernels, which know a table by its <see cref="Address"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector2Wide GatherFrom(byte* table, uint* offsets)
    {
        var even = EveryOther(table, offsets);
        var odd = EveryOther(table, offsets + 1);
        return new(Firsts(even, odd), Seconds(even, odd));
    }

    [MethodImpl(Jit.Inline)]
    private static Wide EveryOther(byte* table, uint* offsets)
    {
        if (Wide.Count == 2)
            return Entry(table, offsets[0]).AsVector();
        if (Wide.Count == 4)
            return Two(table, offsets[0], offsets[2]).AsVector();
        return Two(table, offsets[0], offsets[2])
            .ToVector512Unsafe()
            .WithUpper(Two(table, offsets[4], offsets[6]))
            .AsVector();
    }

    [MethodImpl(Jit.Inline)]
    private static Vector256<double> Two(byte* table, uint first, uint second) =>
        Vector256.Create(Entry(table, first), Entry(table, second));

    [MethodImpl(Jit.Inline)]
    private static Vector128<double> Entry(byte* table, uint offset) => *(Vector128<double>*)(table + offset);

    /// <summary>(a0, b0, a2, b2, …).</summary>
    [MethodImpl(Jit.Inline)]
    private static Wide Firsts(Wide a, Wide b)
    {
        if (Wide.Count == 8)
            return Avx512F.UnpackLow(a.AsVector512(), b.AsVector512()).AsVector();
        if (Wide.Count == 4)
            return Avx.UnpackLow(a.AsVector256(), b.AsVector256()).AsVector();
        if (AdvSimd.Arm64.IsSupported)
            return AdvSimd.Arm64.ZipLow(a.AsVector128(), b.AsVector128()).AsVector();
        return Vector128.Create(a[0], b[0]).AsVector();
    }

    /// <summary>(a1, b1, a3, b3, …).</summary>
    [MethodImpl(Jit.Inline)]
    private static Wide Seconds(Wide a, Wide b)
    {
        if (Wide.Count == 8)
            return Avx512F.UnpackHigh(a.AsVector512(), b.AsVector512()).AsVector();
        if (Wide.Count == 4)
            return Avx.UnpackHigh(a.AsVector256(), b.AsVector256()).AsVector();
        if (AdvSimd.Arm64.IsSupported)
            return AdvSimd.Arm64.ZipHigh(a.AsVector128(), b.AsVector128()).AsVector();
        return Vector128.Create(a[1], b[1]).AsVector();
    }
}
