namespace Chemotaxis.Model;

/// <summary>
/// A point's values, by the index of their parameters. The points of a sweep differ in two or three of thirty, so each
/// may keep only those, and share the rest with another.
/// </summary>
internal readonly struct PointValues
{
    private const int MostShared = 64;

    private readonly object?[] shared;
    private readonly object?[] own;

    /// <summary>A bit for each index whose value is in <see cref="own"/>.</summary>
    private readonly ulong isOwn;

    /// <summary>Over an array that the caller may still be filling.</summary>
    public PointValues(object?[] all)
        : this(all, [], 0) { }

    private PointValues(object?[] shared, object?[] own, ulong isOwn)
    {
        this.shared = shared;
        this.own = own;
        this.isOwn = isOwn;
    }

    public object? this[int index] =>
        (isOwn >> index & 1) == 0 ? shared[index] : own[BitOperations.PopCount(isOwn & ((1UL << index) - 1))];

    public object?[] ToArray()
    {
        var all = new object?[shared.Length];
        for (var index = 0; index < all.Length; index++)
            all[index] = this[index];
        return all;
    }

    /// <summary>The same values, in less room if most of them are those that the other shares.</summary>
    public PointValues SharingWith(PointValues other)
    {
        if (shared.Length > MostShared || shared.Length != other.shared.Length)
            return this;
        var differing = 0UL;
        for (var index = 0; index < shared.Length; index++)
        {
            if (!AreSame(this[index], other.shared[index]))
                differing |= 1UL << index;
        }
        var kept = new object?[BitOperations.PopCount(differing)];
        var rest = differing;
        for (var k = 0; k < kept.Length; k++, rest &= rest - 1)
            kept[k] = this[BitOperations.TrailingZeroCount(rest)];
        return new(other.shared, kept, differing);
    }

    /// <summary>Shapes with the same cells are equal, but may have different names.</summary>
    private static bool AreSame(object? a, object? b) =>
        ReferenceEquals(a, b) || (a is double or string && a.Equals(b));
}
