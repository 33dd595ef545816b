namespace Chemotaxis.Model;

/// <summary>Indexes sorted by small whole keys, in linear time. Those of one key keep their order.</summary>
internal sealed class Buckets
{
    private readonly int[] starts,
        sorted;

    /// <param name="keys">Each is at least 0, and less than <paramref name="count"/>.</param>
    [MethodImpl(Jit.Hot)]
    public Buckets(ReadOnlySpan<int> keys, int count)
    {
        starts = new int[count + 2];
        sorted = new int[keys.Length];
        foreach (var key in keys)
            starts[key + 2]++;
        for (var key = 2; key < starts.Length; key++)
            starts[key] += starts[key - 1];
        for (var index = 0; index < keys.Length; index++)
            sorted[starts[keys[index] + 1]++] = index;
    }

    public int Count => starts.Length - 2;

    public ReadOnlySpan<int> this[int key] => sorted.AsSpan(starts[key]..starts[key + 1]);
}
