namespace Chemotaxis.Tests;

public class TypedCampaignTests
{
    private const string Gain = "[parameters]\ngain = 2\n[model]\nequations = \"cil = gain * S\"\n";

    [Theory]
    [InlineData(Gain + "[sweep]\ngain = [1, 3]")]
    [InlineData("points = [{ gain = 1 }, { gain = 3 }]\n" + Gain)]
    [InlineData("points_file = \"p.csv\"\n" + Gain)]
    [InlineData("where = \"gain != 2\"\n" + Gain + "[sweep]\ngain = { from = 1, to = 3, step = 1 }")]
    [InlineData(
        "[parameters]\ngain = 2\nhalf = 0\n[model]\nequations = \"m.model\"\n[derived]\ngain = \"2 * half\"\n[sweep]\nhalf = [0.5, 1.5]"
    )]
    public void A_parameter_of_the_user_works_wherever_a_built_in_one_does(string text) =>
        Assert.Equal(
            [Point.Typed("cil = gain * S", ("gain", 1)).Id, Point.Typed("cil = gain * S", ("gain", 3)).Id],
            Make.Campaign(text, ("p.csv", "Gain\n1\n3\n"u8.ToArray()), ("m.model", "\uFEFFcil=gain·S\r\n"u8.ToArray()))
                .Points.Select(planned => planned.Point.Id)
        );

    [Fact]
    public void An_observable_can_use_a_derived_value_that_all_points_share() =>
        Assert.Equal(
            "L=2",
            Make.Campaign("[derived]\nL = \"2 * tau\"\n[observables]\nfar = \"x > L\"")
                .Recording.Observables.Single()
                .Constants
        );

    [Fact]
    public void A_parameter_that_only_a_formula_names_is_kept_beside_the_id()
    {
        var point = Make.Campaign("[parameters]\nload = 5\n[derived]\nbeta = \"2 * load\"").Points.Single().Point;
        Assert.Equal((Make.Point("beta=10").Id, 5.0), (point.Id, point["load"]));
    }

    [Theory]
    [InlineData("[model]\nequations = \"\"\"\n# one\ncil = betta\n\"\"\"", "c.toml:4:7: Unknown name betta")]
    [InlineData("[observables]\nspin = \"r\"", "c.toml:2:9")]
    [InlineData("[observables]\nvx = \"x\"", "vx")]
    [InlineData("[parameters]\nk = 1\nK = 2", "c.toml:3")]
    [InlineData("[parameters]\nTau = 1", "c.toml:2")]
    [InlineData("[derived]\nbeta = \"tau\"\ntau = \"beta\"", "circle")]
    [InlineData("where = \"sqrt(-tau)\"", "NaN")]
    [InlineData(
        "[model]\nequations = \"S = 1\"\n[observables]\ng = \"gradient\"\n[sweep]\npreset = [\"rigid\", \"nonrigid\"]",
        "differs"
    )]
    [InlineData("where = \"tau > 5\"", "where")]
    [InlineData("[parameters]\nk = 1\n[observables]\nfar = \"x > k\"\n[sweep]\nk = [1, 2]", "observable")]
    public void A_mistake_is_refused_with_its_place_or_cause(string text, string words) =>
        Assert.Contains(words, Assert.ThrowsAny<Exception>(() => Make.Campaign(text)).Message);
}
