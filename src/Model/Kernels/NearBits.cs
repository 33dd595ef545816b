namespace Chemotaxis.Model;

/// <summary>
/// For up to 32 pairs in turn, which are within reach. Collecting the answers as bits means that neither a branch nor
/// an address has to wait for the arithmetic.
/// </summary>
internal struct NearBits<T>
    where T : unmanaged
{
    public const int Most = 32;

    /// <summary>In every 32-bit word of a lane. The last pair has the lowest bit.</summary>
    public Vector<uint> OfEachLane { get; private set; }

    public readonly uint InAnyLane
    {
        [MethodImpl(Jit.Inline)]
        get
        {
            var words = OfEachLane.As<uint, ulong>();
            var any = words[0] | words[1];
            if (Wide.Count >= 4)
                any |= words[2] | words[3];
            if (Wide.Count == 8)
                any |= words[4] | words[5] | words[6] | words[7];
            return (uint)(any | any >> 32);
        }
    }

    [MethodImpl(Jit.Inline)]
    public void Test(Vector2Wide<T> separation, Vector<T> reach)
    {
        var isNear = Vector.LessThan<T>(separation.LengthSquared, reach * reach);
        // A comparison that holds gives −1.
        OfEachLane = OfEachLane + OfEachLane - isNear.As<T, uint>();
    }
}
