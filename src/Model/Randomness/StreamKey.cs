using System.Buffers.Binary;

namespace Chemotaxis.Model;

/// <summary>
/// The root of all randomness for one seed and point. A draw depends on its address, never on the draws before it.
/// </summary>
internal readonly record struct StreamKey(ulong Low, ulong High)
{
    public static StreamKey Of(long seed, Point point) => Of(seed, point.Hash.Bits);

    public static StreamKey Of(long seed, ReadOnlySpan<byte> hash) => Of(seed, BitsOf(hash));

    /// <summary>The part of a SHA-256 hash that keys streams. The bytes before it make the id.</summary>
    public static (ulong, ulong) BitsOf(ReadOnlySpan<byte> hash) =>
        (BinaryPrimitives.ReadUInt64LittleEndian(hash[8..]), BinaryPrimitives.ReadUInt64LittleEndian(hash[16..]));

    /// <summary>The index of one of several streams that each cell has. There are fewer than 2²⁰ cells.</summary>
    public static int IndexOf(int stream, int cell) => stream << 20 | cell;

    /// <summary>128 random bits. The rounds form a Feistel network, so two addresses never give the same.</summary>
    [MethodImpl(Jit.Inline)]
    public (ulong, ulong) Bits(int replicate, Purpose purpose, int index)
    {
        var left = (ulong)replicate;
        var right = (ulong)purpose << 32 | (uint)index;
        right ^= Mix(left + Low);
        left ^= Mix(right + High);
        right ^= Mix(left ^ Low);
        left ^= Mix(right ^ High);
        return (left, right);
    }

    /// <summary>Uniform from 0 up to, and without, 1.</summary>
    public double Uniform(int replicate, Purpose purpose, int index = 0) =>
        (Bits(replicate, purpose, index).Item1 >> 11) / 9007199254740992.0;

    /// <summary>Two independent standard normal numbers, by the method of Box and Muller.</summary>
    public Vec Normals(int replicate, Purpose purpose, int index)
    {
        const double toUnit = 1 / 9007199254740992.0;
        var (radial, angular) = Bits(replicate, purpose, index);
        var radius = Math.Sqrt(Math.Max(0, -2 * PortableMath.Log(((radial >> 11) + 1) * toUnit)));
        return PortableMath.Direction(2 * Math.PI * toUnit * (angular >> 11)) * radius;
    }

    private static StreamKey Of(long seed, (ulong Low, ulong High) bits) =>
        new(bits.Low ^ Mix((ulong)seed), bits.High + Mix(~(ulong)seed));

    /// <summary>The finalizer of SplitMix64.</summary>
    [MethodImpl(Jit.Inline)]
    private static ulong Mix(ulong z)
    {
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
        z = (z ^ z >> 27) * 0x94D049BB133111EB;
        return z ^ z >> 31;
    }
}
