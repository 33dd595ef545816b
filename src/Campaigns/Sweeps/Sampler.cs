using System.Numerics;
using System.Security.Cryptography;

namespace Chemotaxis.Campaigns;

/// <summary>Seeded points in the unit cube. Sobol and random points do not depend on how many are drawn.</summary>
internal sealed class Sampler(long seed, int count)
{
    /// <summary>
    /// Random streams are laid out in pages of this many dimensions. These numbers enter every design, and so must
    /// never change, however many dimensions there come to be.
    /// </summary>
    private const int DimensionsPerPage = 24,
        StreamsPerPage = 4096,
        Digits = 32;

    /// <summary>
    /// Primitive polynomials and first direction numbers, from Joe and Kuo, SIAM J. Sci. Comput. 30, 2635 (2008).
    /// </summary>
    private static readonly (int Polynomial, uint[] First)[] Generators =
    [
        (3, [1]),
        (7, [1, 3]),
        (11, [1, 3, 1]),
        (13, [1, 1, 1]),
        (19, [1, 1, 3, 3]),
        (25, [1, 3, 5, 13]),
        (37, [1, 1, 5, 5, 17]),
        (41, [1, 1, 5, 5, 5]),
        (47, [1, 1, 7, 11, 19]),
        (55, [1, 1, 5, 1, 1]),
        (59, [1, 1, 1, 3, 11]),
        (61, [1, 3, 5, 5, 31]),
        (67, [1, 3, 3, 9, 7, 49]),
        (91, [1, 1, 1, 15, 21, 21]),
        (97, [1, 3, 1, 13, 27, 49]),
        (103, [1, 1, 1, 15, 7, 5]),
        (109, [1, 3, 1, 15, 13, 25]),
        (115, [1, 1, 5, 5, 19, 61]),
        (131, [1, 3, 7, 11, 23, 15, 103]),
        (137, [1, 3, 7, 13, 13, 15, 69]),
        (143, [1, 1, 3, 13, 7, 35, 63]),
        (145, [1, 3, 5, 9, 1, 25, 53]),
        (157, [1, 3, 1, 13, 9, 35, 107]),
        (167, [1, 3, 1, 5, 27, 61, 31]),
        (171, [1, 1, 5, 11, 19, 41, 61]),
        (185, [1, 3, 5, 3, 3, 13, 69]),
        (191, [1, 1, 7, 13, 1, 19, 1]),
        (193, [1, 3, 7, 5, 13, 19, 59]),
        (203, [1, 1, 3, 9, 25, 29, 41]),
        (211, [1, 3, 5, 13, 23, 1, 55]),
        (213, [1, 3, 7, 3, 13, 59, 17]),
    ];

    private static readonly uint[][] Directions =
    [
        [.. Enumerable.Range(0, 32).Select(bit => 1u << 31 - bit)],
        .. Generators.Select(Extend),
    ];

    private readonly StreamKey key = StreamKey.Of(seed, SHA256.HashData("design"u8));
    private readonly Dictionary<int, int[]> strata = [];

    public static int SobolDimensions => Directions.Length;

    public double Random(int index, int dimension) => key.Uniform(index, Purpose.Design, Stream(dimension, use: 0));

    /// <summary>Each dimension visits each of its <c>count</c> strata once, in a random order of its own.</summary>
    public double Latin(int index, int dimension)
    {
        double Rank(int stratum) => key.Uniform(stratum, Purpose.Design, Stream(dimension, use: 1));
        if (!strata.ContainsKey(dimension))
            strata[dimension] = [.. Enumerable.Range(0, count).OrderBy(Rank)];
        return (strata[dimension][index] + Random(index, dimension)) / count;
    }

    /// <summary>
    /// With Owen's scrambling: each binary digit is flipped at random, by a coin that belongs to the digits before it.
    /// </summary>
    public double Sobol(int index, int dimension)
    {
        var plain = Unscrambled(index, dimension);
        var scrambled = plain;
        for (var digit = 0; digit < 32; digit++)
        {
            var before = (int)((ulong)plain >> 32 - digit);
            var (coin, _) = key.Bits(before, Purpose.Design, Stream(dimension, use: 2, streamsEach: Digits) + digit);
            scrambled ^= (uint)(coin & 1) << (31 - digit);
        }
        return (scrambled + 0.5) / 4294967296.0;
    }

    public static uint Unscrambled(int index, int dimension)
    {
        var digits = 0u;
        for (var rest = (uint)index; rest != 0; rest &= rest - 1)
            digits ^= Directions[dimension][BitOperations.TrailingZeroCount(rest)];
        return digits;
    }

    private static int Stream(int dimension, int use, int streamsEach = 1)
    {
        var (page, place) = Math.DivRem(dimension, DimensionsPerPage);
        return page * StreamsPerPage + (use * DimensionsPerPage + place) * streamsEach;
    }

    private static uint[] Extend((int Polynomial, uint[] First) generator)
    {
        var directions = new uint[32];
        var degree = generator.First.Length;
        for (var bit = 0; bit < 32; bit++)
        {
            directions[bit] = bit < degree ? generator.First[bit] << 31 - bit : directions[bit - degree] >> degree;
            for (var back = 1; bit >= degree && back <= degree; back++)
                if ((generator.Polynomial >> degree - back & 1) == 1)
                    directions[bit] ^= directions[bit - back];
        }
        return directions;
    }
}
