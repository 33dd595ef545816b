using System.Numerics;
using Chemotaxis.Experiments;
using MathNet.Numerics.Distributions;

namespace Chemotaxis.Tests;

/// <summary>The movies here are made by a few lines of their own, and owe nothing to the model's code.</summary>
public class MeasureTests
{
    private const double Tau = 12,
        Sigma = 0.4,
        Interval = 3;

    private static readonly TrackOptions Options = new(key => key, Interval, PixelSize: 1);

    /// <param name="pull">A pair's drift, and its anisotropy.</param>
    /// <param name="drift">What every cell adds by itself.</param>
    private static RawSpots Film(
        int clusters,
        int cells,
        double pull = 0,
        Complex drift = default,
        double error = 0.8,
        int frames = 50,
        int seed = 1
    )
    {
        const int steps = 20;
        var normal = new Normal(0, 1, new Random(seed));
        Complex Noise() => new(normal.Sample(), normal.Sample());
        var spots = new RawSpots("film", "test");
        var spread = Sigma * Math.Sqrt(Tau / cells);
        var memory = Math.Exp(-Interval / steps / Tau);
        for (var cluster = 0; cluster < clusters; cluster++)
        {
            var centre = new Complex(0, 1e4 * cluster);
            var velocity = spread * Noise();
            var axis = Complex.FromPolarCoordinates(1, Noise().Phase);
            for (var frame = 0; frame < frames; frame++)
            {
                for (var cell = 0; cell < cells; cell++)
                {
                    var at = centre + (cells - 1) * (cell - 0.5) * 15 * axis + error * Noise();
                    spots.Add(new(spots.Track("", $"{cluster}-{cell}"), frame, double.NaN, new(at.Real, at.Imaginary)));
                }
                for (var step = 0; step < steps; step++)
                {
                    centre += Interval / steps * (velocity + drift + pull * (1 + axis * axis));
                    velocity = memory * velocity + spread * Math.Sqrt(1 - memory * memory) * Noise();
                }
            }
        }
        return spots;
    }

    private static Measurement Measure(RawSpots film, TrackOptions options = null) =>
        new(new(Footage.Of([film], Options), options ?? Options));

    private static void AssertNear(double truth, Estimate? found, double mostError)
    {
        Assert.InRange(found.Value.Error.Value, 0, mostError);
        Assert.Equal(truth, found.Value.Value, 3.5 * found.Value.Error.Value);
    }

    [Fact]
    public void Lone_cells_give_their_parameters_despite_error_and_drift()
    {
        var measured = Measure(Film(600, 1, drift: new(0, 2)), Options with { Toward = Math.PI / 2 });
        AssertNear(Tau, measured.Lone.Tau, 0.6);
        AssertNear(Sigma, measured.Lone.Sigma, 0.012);
        AssertNear(0.8, measured.Lone.PositionError, 0.04);
        AssertNear(2, measured.Indices.Velocity, 0.03);
        var point = Make.Campaign(new Conclusions(measured, null).ModelLines()).Points[0].Point;
        Assert.Equal(measured.Lone.Tau.Value.Value / 20, point[Parameters.Tau], 0.005);
    }

    [Fact]
    public void The_pair_test_tells_the_two_theories_apart_or_says_that_it_cannot()
    {
        var guided = Measure(Film(200, 2, pull: 0.3));
        AssertNear(0.3, guided.Pairs.Drift, 0.04);
        AssertNear(0.3, guided.Pairs.Anisotropy, 0.04);
        Assert.Equal((200, 200), (guided.Pairs.Pairs, guided.Indices.Parties));
        Assert.Contains("as collective guidance predicts", new Conclusions(guided, null).Answer());
        Assert.Contains("sense the gradient alone", new Conclusions(Measure(Film(200, 2, drift: 0.3)), null).Answer());
        Assert.Matches(
            "Too few pairs to tell: about [0-9,]+ are needed",
            new Conclusions(Measure(Film(6, 2, pull: 0.03)), null).Answer()
        );

        var stage = new Conclusions(Measure(Film(200, 2, drift: 0.3)), Measure(Film(200, 2, drift: 0.3, seed: 2)));
        Assert.Contains("no clear drift", stage.Answer());
        Assert.Contains("no clear drift", new Conclusions(stage.Data, Measure(Film(200, 1, drift: 0.3, seed: 2))).Answer());
    }

    [Fact]
    public void The_pair_test_rejects_a_true_null_one_time_in_twenty() =>
        Assert.InRange(
            Enumerable
                .Range(0, 1000)
                .Count(seed =>
                    new PairTest(new(Footage.Of([Film(20, 2, drift: 0.3, frames: 6, seed: seed)], Options), Options)).P
                    < 0.05
                ),
            29,
            71
        );

    [Fact]
    public void Cells_of_two_files_never_touch() =>
        Assert.Equal(
            [1],
            new Measurement(new(Footage.Of([Film(3, 1), Film(3, 1)], Options), Options)).BySize.Select(each =>
                each.Size
            )
        );
}
