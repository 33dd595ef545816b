namespace Chemotaxis.Model;

/// <summary>One <see cref="Location"/> in every block: a vector here, and another so many bytes further on.</summary>
internal readonly unsafe struct Strided<T>(byte* first, nint stride)
    where T : unmanaged
{
    public ref Vector<T> this[nint block]
    {
        [MethodImpl(Jit.Inline)]
        get => ref *(Vector<T>*)(first + block * stride);
    }

    /// <param name="width">The columns of each block.</param>
    [MethodImpl(Jit.Inline)]
    public static Strided<T> At(Location place, CellBlock<T>* blocks, Vector<T>* columns, int width) =>
        place.IsInBlock
            ? new((byte*)((Vector<T>*)blocks + place.Index), sizeof(CellBlock<T>))
            : new((byte*)(columns + place.Index), width * sizeof(Vector<T>));
}
