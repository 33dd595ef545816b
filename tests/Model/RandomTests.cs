using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Chemotaxis.Tests;

public class RandomTests
{
    [Fact]
    public void Noise_has_the_moments_and_tails_of_a_normal()
    {
        double[] values =
        [
            .. Streams("", 1, 64, 60_000).SelectMany(stream => stream).SelectMany(pair => new[] { pair.X, pair.Y }),
        ];
        foreach (
            var (power, moment, variance) in new[] { (1, 0, 1), (2, 1, 2), (3, 0, 15), (4, 3, 96), (6, 15, 10170) }
        )
            Make.AssertNear(
                moment,
                (values.Average(value => Math.Pow(value, power)), Math.Sqrt((double)variance / values.Length))
            );
        foreach (var cut in (double[])[1, 2, 3, 4, 4.5])
        {
            var expected = values.Length * Normal.CDF(0, 1, -cut);
            Make.AssertNear(expected, (values.Count(value => value > cut), Math.Sqrt(expected)));
            Make.AssertNear(expected, (values.Count(value => value < -cut), Math.Sqrt(expected)));
        }
    }

    [Fact]
    public void Streams_are_independent_across_replicates_points_seeds_components_and_time()
    {
        const int length = 40_000;
        var streams = Streams("", 1, 5, length)
            .Concat(Streams("gradient=1e-7", 1, 3, length))
            .Concat(Streams("", 2, 3, length))
            .Concat(Streams("", 1 + (1L << 32), 2, length));
        List<double[]> series =
        [
            .. streams.SelectMany(stream =>
                new double[][]
                {
                    [.. stream.Select(pair => pair.X)],
                    [.. stream.Select(pair => pair.Y)],
                    [.. stream.Skip(1).Select(pair => pair.X), 0],
                }
            ),
        ];
        foreach (
            var (a, b) in from a in Enumerable.Range(0, series.Count)
                          from b in Enumerable.Range(0, a)
                          select (series[a], series[b])
        )
        {
            Assert.InRange(Correlation.Pearson(a, b) * Math.Sqrt(length), -4.5, 4.5);
            Assert.InRange(Correlation.Pearson(a.Select(Math.Abs), b.Select(Math.Abs)) * Math.Sqrt(length), -4.5, 4.5);
        }
    }

    [Fact]
    public void The_first_draws_of_consecutive_replicates_are_independent()
    {
        double[] first = [.. Streams("", 1, 100_000, 1).Select(stream => stream[0].X)];
        Make.AssertNear(1, Make.MeanOf(first.Select(value => value * value)));
        foreach (var lag in (int[])[1, 2, 8, 256, 65536])
            Make.AssertNear(0, Make.MeanOf(first.Zip(first.Skip(lag), (a, b) => a * b)));
    }

    [Fact]
    public void The_transform_is_within_its_stated_error()
    {
        var random = new Random(1);
        foreach (
            var bits in Enumerable
                .Range(0, 200_000)
                .Select(k => (uint)random.NextInt64(1L << 32) >> k % 32)
                .Append(uint.MaxValue)
        )
        {
            var (radius, angle) = (
                Math.Sqrt(-2 * Math.Log(((float)(bits >> 1) + 0.5f) / 2147483648.0)),
                (int)bits * Math.PI / 4294967296.0
            );
            var (cos, sin) = GaussianNoise.HalfCircle(new Vector<uint>(bits));
            Assert.InRange(Math.Abs(GaussianNoise.SignedRadius(new Vector<uint>(bits))[0]) - radius, -1e-6, 1e-6);
            Assert.InRange(double.Hypot(cos[0] - Math.Cos(angle), sin[0] - Math.Sin(angle)), 0, 3e-7);
        }
    }

    [Fact]
    public void Our_elementary_functions_agree_with_the_platform()
    {
        var random = new Random(1);
        foreach (
            var x in Enumerable.Range(0, 20_000).Select(k => (random.NextDouble() - 0.5) * (k % 2 == 0 ? 8 : 1200))
        )
        {
            Assert.InRange(PortableMath.Exp(x) / Math.Exp(x) - 1, -1e-15, 1e-15);
            Assert.InRange(
                (PortableMath.Log(Math.Exp(x)) - Math.Log(Math.Exp(x))) / Math.Max(1, Math.Abs(x)),
                -1e-15,
                1e-15
            );
            Assert.InRange((PortableMath.Direction(x) - new Vec(Math.Cos(x), Math.Sin(x))).Length, 0, 1e-15);
            Assert.InRange(
                PortableMath.AngleOf(new(Math.Cos(x), Math.Sin(x))) - Math.Atan2(Math.Sin(x), Math.Cos(x)),
                -1e-15,
                1e-15
            );
        }
    }

    [Fact]
    public void A_partial_layer_takes_every_subset_equally_often()
    {
        var (start, cells) = (Start.Of(Make.Point("cells=9")), new Vec[9]);
        var counts = Enumerable
            .Range(0, 66 * 400)
            .CountBy(replicate =>
            {
                start.Arrange(new(1, 2), replicate, cells);
                return (cells[7] - cells[0], cells[8] - cells[0]).ToString();
            })
            .Select(subset => subset.Value)
            .ToList();
        Assert.Equal(66, counts.Count);
        Assert.All(counts, count => Make.AssertNear(400, (count, 20)));
    }

    private static Vec[][] Streams(string settings, long seed, int replicates, int length)
    {
        var particles = new ParticleData(1, replicates);
        var placement = new Placement(new(Make.Point($"cells=1 {settings}"), seed, Recording.Nothing), particles);
        var streams = Enumerable.Range(0, replicates).Select(_ => new Vec[length]).ToArray();
        for (var replicate = 0; replicate < replicates; replicate++)
            placement.Place(replicate, replicate);
        for (var step = 0; step < length; step++)
        {
            var drawn = particles.Noise.Draw().ToArray();
            for (var replicate = 0; replicate < replicates; replicate++)
                streams[replicate][step] = drawn[particles.SlotOf(replicate, 0).Block][
                    particles.SlotOf(replicate, 0).Lane
                ];
        }
        return streams;
    }
}
