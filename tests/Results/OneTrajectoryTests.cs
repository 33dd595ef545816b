namespace Chemotaxis.Tests;

public class OneTrajectoryTests
{
    [Theory]
    [InlineData("cells=7 duration=0.1")]
    [InlineData("cells=1 sigma=0 duration=0.1")]
    [InlineData("cells=1 regulates=persistence gradient=-100 duration=6")]
    public void A_lone_row_gives_the_bits_of_its_exact_sums(string settings)
    {
        foreach (var replicate in Enumerable.Range(0, 8))
        {
            var row = Make.Rows(Make.Point(settings), replicate, 1, Recording.Nothing).Single();
            string Bits(Accumulator sums) =>
                $"{sums.Count} {sums.Failed} {string.Join(' ', sums.Estimates(Statistic.BuiltIn))}";
            Assert.Equal(Bits(ExactSums.Over(row)), Bits(Accumulator.Of(row)));
        }
    }
}
