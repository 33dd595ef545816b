namespace Chemotaxis.Model;

/// <summary>
/// The forces and contact directions of the particles' blocks, read from where a pair loop of precision T left them.
/// </summary>
/// <param name="halves">For each of the particles' blocks, where its half of a block of floats begins.</param>
internal readonly unsafe struct PairSums<T>(AlignedArray<CellBlock> cells, AlignedArray<nint> halves)
    where T : unmanaged
{
    [MethodImpl(Jit.Inline)]
    public Vector2Wide Force(nint block) =>
        Precision<T>.IsDouble ? cells[block].Force : Widen(&((CellBlock<float>*)halves[block])->Force);

    [MethodImpl(Jit.Inline)]
    public Vector2Wide Contact(nint block) =>
        Precision<T>.IsDouble ? cells[block].Contact : Widen(&((CellBlock<float>*)halves[block])->Contact);

    [MethodImpl(Jit.Inline)]
    private static Vector2Wide Widen(Vector2Wide<float>* half) =>
        new(Shuffles.LoadWidened((float*)&half->X), Shuffles.LoadWidened((float*)&half->Y));
}
