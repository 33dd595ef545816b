using Wide = System.Numerics.Vector<double>;

namespace Chemotaxis.Tests;

/// <summary>The errors that <see cref="Elementary"/> and the manual state, against the runtime's functions.</summary>
public class ElementaryTests
{
    private readonly Random random = new(1);

    [Fact]
    public void Each_is_within_its_stated_error()
    {
        for (var trial = 0; trial < 100_000; trial++)
        {
            var x = Signed(-20, 2.8);
            var angle = Signed(-5, 12);
            var positive = Math.Abs(Signed(-310, 308));
            var nearOne = 1 + Signed(-12, -0.3);
            var other = Signed(-3, 3);
            var exponent = Signed(-2, 1.5);
            AssertRelative(Math.Exp(x), Elementary.Exp(new(x)), 5e-16);
            AssertRelative(Math.Tanh(x), Elementary.Tanh(new(x)), 7e-16);
            AssertRelative(Math.Log(positive), Elementary.Log(new(positive)), 5e-16);
            AssertRelative(Math.Log(nearOne), Elementary.Log(new(nearOne)), 5e-16);
            AssertRelative(Math.Atan2(x, other), Elementary.Atan2(new(x), new(other)), 1e-15);
            Assert.Equal(Math.Sin(angle), Elementary.Sin(new(angle))[0], 3e-16);
            Assert.Equal(Math.Cos(angle), Elementary.Cos(new(angle))[0], 3e-16);
            var size = Math.Abs(other);
            var allowed = 5e-16 * (1 + Math.Abs(exponent) + Math.Abs(exponent * Math.Log(size)));
            AssertRelative(Math.Pow(size, exponent), Elementary.Power(new(size), new(exponent)), allowed);
        }
    }

    [Fact]
    public void The_edges_are_those_of_the_runtime()
    {
        foreach (var x in (double[])[0, double.NaN, double.PositiveInfinity, double.NegativeInfinity, 1e300, -1e300])
        {
            Assert.Equal(Math.Exp(x), Elementary.Exp(new(x))[0]);
            Assert.Equal(Math.Tanh(x), Elementary.Tanh(new(x))[0]);
            Assert.Equal(Math.Log(x), Elementary.Log(new(x))[0], 1e-12);
            Assert.Equal(Math.Atan2(x, 1), Elementary.Atan2(new(x), new(1))[0], 1e-15);
        }
        foreach (
            var (a, b) in ((double, double)[])
                [(0, 0), (0, 2.5), (0, -1), (-2, 3), (-2, -2), (-2, 0.5), (2, 10), (-1, 1001)]
        )
            Assert.Equal(Math.Pow(a, b), Elementary.Power(new(a), new(b))[0]);
    }

    private static void AssertRelative(double expected, Wide actual, double error) =>
        Assert.Equal(expected, actual[0], error * Math.Abs(expected));

    /// <summary>Of either sign, and between these powers of ten.</summary>
    private double Signed(double lowest, double highest) =>
        (2 * random.Next(2) - 1) * Math.Pow(10, lowest + (highest - lowest) * random.NextDouble());
}
