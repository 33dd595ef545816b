using Floats = System.Numerics.Vector<float>;

namespace Chemotaxis.Model;

/// <summary>
/// A stream of standard normal pairs for every cell of a <see cref="ParticleData"/>, by the Box-Muller transform in
/// single precision. Each value is within 2e-6 of the exact transform of its bits, and the tails end at 6.55.
/// </summary>
/// <remarks>
/// The coefficients are polynomial fits: to −2 ln(1 + f)/f for 1 + f from √½ to √2, and to cos(πx/2) and sin(πx/2)/x
/// in x² for |x| ≤ 1. Each is within 2e-7 of its function. The other constants are the bits of √½, and 2 ln 2.
/// </remarks>
internal sealed unsafe class GaussianNoise(int blocks)
{
    /// <summary>So many vectors go through the loops together, and stay in the fastest cache.</summary>
    private const int Batch = 48;

    // A vector of floats serves two blocks of doubles.
    private readonly AlignedArray<Xoshiro> generators = new((blocks + 1) / 2);
    private readonly AlignedArray<Polar> polar = new(Math.Min(Batch, (blocks + 1) / 2));
    private readonly AlignedArray<Vector2Wide> normals = new(blocks + blocks % 2);

    /// <summary>The state of one cell's stream.</summary>
    public (ulong, ulong) this[Slot slot]
    {
        get => generators.Span[slot.Block / 2][slot.Block % 2 * Wide.Count + slot.Lane];
        set => generators.Span[slot.Block / 2][slot.Block % 2 * Wide.Count + slot.Lane] = value;
    }

    /// <summary>
    /// The next pair of every stream, block by block. Short loops overlap better in the processor than one long one.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<Vector2Wide> Draw()
    {
        for (var first = 0; first < generators.Length; first += Batch)
        {
            var count = Math.Min(Batch, generators.Length - first);
            DrawBits(generators.First + first, count);
            FindRadii(count);
            TurnIntoNormals(normals.First + 2 * first, count);
        }
        return normals.Span[..blocks];
    }

    [MethodImpl(Jit.Inline)]
    private void DrawBits(Xoshiro* generator, int count)
    {
        for (Polar* draw = polar.First, end = draw + count; draw < end; draw++, generator++)
        {
            var stream = *generator;
            draw->RadiusBits = stream.Next();
            draw->AngleBits = stream.Next();
            *generator = stream;
        }
    }

    [MethodImpl(Jit.Inline)]
    private void FindRadii(int count)
    {
        for (Polar* draw = polar.First, end = draw + count; draw < end; draw++)
            draw->Radius = SignedRadius(draw->RadiusBits);
    }

    [MethodImpl(Jit.Inline)]
    private void TurnIntoNormals(Vector2Wide* normal, int count)
    {
        for (Polar* draw = polar.First, end = draw + count; draw < end; draw++, normal += 2)
        {
            var (cos, sin) = HalfCircle(draw->AngleBits);
            var x = draw->Radius * cos;
            var y = draw->Radius * sin;
            normal[0] = new(Vector.WidenLower(x), Vector.WidenLower(y));
            normal[1] = new(Vector.WidenUpper(x), Vector.WidenUpper(y));
        }
    }

    /// <summary>
    /// √(−2 ln u) from the upper 31 bits. The last bit gives it a sign, which doubles the half circle to a whole one.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    internal static Floats SignedRadius(Vector<uint> bits)
    {
        var scaled = Vector.AsVectorInt32(Vector.ConvertToSingle(Vector.AsVectorInt32(bits >>> 1)) + new Floats(0.5f));
        // u = 2^(exponent − 31) × (1 + f), with 1 + f between √½ and √2.
        var exponent = (scaled - new Vector<int>(0x3F3504F3)) >> 23;
        var f = Vector.AsVectorSingle(scaled - (exponent << 23)) - Floats.One;
        var sum = Fma(Fma(Fma(new Floats(0.197907015f), f, -0.322524958f), f, 0.345564121f), f, -0.398266958f);
        sum = Fma(Fma(Fma(Fma(sum, f, 0.499378139f), f, -0.66669212f), f, 1.0000075f), f, -1.99999994f);
        var squared = Vector.FusedMultiplyAdd(
            sum,
            f,
            Vector.ConvertToSingle(new Vector<int>(31) - exponent) * new Floats(1.38629436f)
        );
        return Vector.SquareRoot(squared) ^ Vector.AsVectorSingle(bits << 31);
    }

    /// <summary>Cosine and sine of an angle that is uniform between −π/2 and π/2.</summary>
    [MethodImpl(Jit.Inline)]
    internal static (Floats Cos, Floats Sin) HalfCircle(Vector<uint> bits)
    {
        var x = Vector.ConvertToSingle(Vector.AsVectorInt32(bits)) * new Floats(1f / 2147483648f);
        var z = x * x;
        var cos = Fma(
            Fma(Fma(Fma(new Floats(0.000858134467f), z, -0.0208105152f), z, 0.253650674f), z, -1.2336982f),
            z,
            0.999999953f
        );
        var sin = Fma(
            Fma(Fma(Fma(new Floats(0.000151671704f), z, -0.00467414384f), z, 0.0796899183f), z, -0.64596376f),
            z,
            1.57079632f
        );
        return (cos, sin * x);
    }

    [MethodImpl(Jit.Inline)]
    private static Floats Fma(Floats sum, Floats x, float coefficient) =>
        Vector.FusedMultiplyAdd(sum, x, new Floats(coefficient));

    private struct Polar
    {
        public Vector<uint> RadiusBits,
            AngleBits;
        public Floats Radius;
    }
}
