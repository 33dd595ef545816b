namespace Chemotaxis.Tests;

public class SharedLaneTests
{
    [Theory]
    [InlineData("cells=7 duration=0.05")]
    [InlineData("cells=7 integrator=stabilized dt=0.025 duration=1 field=exponential saturation=2")]
    [InlineData("cells=5 integrator=stabilized dt=0.025 duration=1 regulates=persistence")]
    [InlineData("cells=12 preset=nonrigid duration=1 field=gaussian")]
    [InlineData("cells=1 regulates=persistence gradient=2 dt=0.01")]
    public void Points_that_share_a_vector_keep_their_bits(string common)
    {
        var random = new Random(1);
        string Varied(string key) => $"{key}={0.9 + 0.2 * random.NextDouble()}";
        var specs = Enumerable
            .Range(0, 40)
            .Select(_ =>
                Make.Point(
                    $"{common} {string.Join(' ', ((string[])["tau", "sigma", "beta", "beta0", "p0", "s0"]).Select(Varied))}"
                )
            )
            .Select(point => new SimulationSpec(point, 1, Recording.Nothing));
        var alike = specs.GroupBy(LaneKind.Of).MaxBy(group => group.Count()).ToList();
        Assert.InRange(alike.Count, LaneKind.Lanes, 40);

        foreach (var count in (int[])[LaneKind.Lanes, Math.Max(2, LaneKind.Lanes - 1)])
        {
            var lanes = alike.Take(count).Select((spec, k) => (spec.Point, Replicate: 3 * k)).ToList();
            var buffer = new RowBuffer();
            var simulation = new Simulation(alike[0], count, buffer, lanes: lanes);
            simulation.Begin(0);
            simulation.Advance();
            var alone = lanes.SelectMany(lane =>
                Make.Rows(lane.Point, lane.Replicate, 1, Recording.Nothing).Single().Values
            );
            Assert.Equal(
                alone.Select(BitConverter.DoubleToInt64Bits),
                buffer.Take().Single().Values.Select(BitConverter.DoubleToInt64Bits)
            );
        }
    }

    [Theory]
    [InlineData("adhesion=400")]
    [InlineData("duration=2")]
    [InlineData("beta=300")]
    public void Points_that_step_differently_do_not_share(string change)
    {
        static LaneKind KindOf(string settings) =>
            LaneKind.Of(new(Make.Point($"integrator=stabilized dt=0.05 {settings}"), 1, Recording.Nothing));
        Assert.Equal(KindOf("beta=10"), KindOf("beta=20"));
        Assert.NotEqual(KindOf("beta=20"), KindOf(change));
    }
}
