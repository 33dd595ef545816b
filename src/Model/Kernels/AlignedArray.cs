namespace Chemotaxis.Model;

/// <summary>
/// An array that starts on a cache line, where no vector straddles two. The indexer, for kernels, checks no bounds.
/// </summary>
internal readonly unsafe struct AlignedArray<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    /// <summary>Inlined, the allocator's native call would make a kernel set up for it on every entry.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public AlignedArray(int length)
    {
        Length = length;
        var words = ScratchMemory.Take(checked((int)(((long)length * sizeof(T) + CacheLine) / sizeof(long) + 1)));
        Memory = words.Array ?? [];
        First = (T*)(((nint)Unsafe.AsPointer(ref Memory[words.Offset]) + CacheLine - 1) & -CacheLine);
    }

    public T* First { get; }
    public int Length { get; }

    public Span<T> Span
    {
        [MethodImpl(Jit.Inline)]
        get => new(First, Length);
    }

    /// <summary>Holding this keeps the pointer valid. An array of bytes would end at 2 GiB.</summary>
    public long[] Memory { get; }

    public ref T this[nint index]
    {
        [MethodImpl(Jit.Inline)]
        get => ref First[index];
    }

    /// <summary>A copy with room for this many, and for half as many more.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public AlignedArray<T> Grown(int length)
    {
        var grown = new AlignedArray<T>(checked(length + length / 2));
        Span.CopyTo(grown.Span);
        return grown;
    }

    /// <summary>The element at one end of a <see cref="BlockPair"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public ref T At(uint byteOffset) => ref *(T*)((byte*)First + byteOffset);
}
