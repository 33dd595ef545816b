namespace Chemotaxis.Tests;

public class ParameterTests
{
    /// <summary>An id leaves a neutral value out, so a point that is read back gets the default in its place.</summary>
    [Theory]
    [InlineData("preset=rigid"), InlineData("preset=nonrigid"), InlineData("field=gaussian integrator=stabilized")]
    public void A_neutral_value_is_the_default(string settings)
    {
        var withNeutral = Parameters.BuiltIn.Where(parameter => parameter.Neutral is not null).ToList();
        Assert.NotEmpty(withNeutral);
        Assert.All(withNeutral, parameter =>
            Assert.Equal(parameter.Neutral, Make.Point(settings).DefaultOf(parameter))
        );
    }

    [Theory]
    [
        InlineData("sobol", "p1d2155bf87c7b815"),
        InlineData("latin", "p46afb6fdc605e977"),
        InlineData("random", "p15476fa5866f484c")
    ]
    public void Released_designs_keep_their_points_though_there_are_more_dimensions(string method, string firstId)
    {
        var campaign = Make.Campaign(
            $"[design]\nmethod = '{method}'\ncount = 8\nranges = {{ s0 = [1, 2], beta = [1, 9] }}"
        );
        Assert.Equal(
            firstId,
            campaign.Points.Select(planned => planned.Point.Id).Order(StringComparer.Ordinal).First()
        );
    }

    [Fact]
    public void Dimensions_beyond_the_released_ones_have_streams_of_their_own()
    {
        var sampler = new Sampler(seed: 1, count: 1);
        Func<int, int, double>[] methods = [sampler.Random, sampler.Sobol];
        var drawn = methods.SelectMany(method =>
            Enumerable.Range(0, Sampler.SobolDimensions).Select(dimension => method(0, dimension))
        );
        Assert.Equal(2 * Sampler.SobolDimensions, drawn.Distinct().Count());
    }
}
