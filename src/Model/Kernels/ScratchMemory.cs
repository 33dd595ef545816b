namespace Chemotaxis.Model;

/// <summary>
/// Pinned memory that one thread uses again for each job. Pinning a new array takes longer than a brief job does,
/// and only a full collection frees it. No <see cref="AlignedArray{T}"/> that is made while this is open may outlive
/// it.
/// </summary>
internal sealed class ScratchMemory : IDisposable
{
    private const int Words = 1 << 15;

    [ThreadStatic]
    private static ScratchMemory? ofThread;

    private readonly long[] words = GC.AllocateArray<long>(Words, pinned: true);
    private int used = Words;

    public static ScratchMemory Open()
    {
        ofThread ??= new();
        ofThread.used = 0;
        return ofThread;
    }

    /// <summary>Zeroed, pinned words: the thread's own while they last, and otherwise new ones.</summary>
    public static ArraySegment<long> Take(int count)
    {
        if (ofThread is not { } scratch || count > Words - scratch.used)
            return GC.AllocateArray<long>(count, pinned: true);
        var taken = new ArraySegment<long>(scratch.words, scratch.used, count);
        scratch.used += count;
        taken.AsSpan().Clear();
        return taken;
    }

    public void Dispose() => used = Words;
}
