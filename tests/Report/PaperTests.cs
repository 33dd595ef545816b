using System.Text.Json;
using System.Xml.Linq;
using Chemotaxis.Report;

namespace Chemotaxis.Tests;

[Slow, Collection(nameof(Commands))]
public class PaperTests : Sandbox
{
    [Fact]
    public async Task The_quick_paper_runs_on_a_node_without_fonts_and_its_claims_hold()
    {
        File.WriteAllText(PathOf("fonts.conf"), "<fontconfig></fontconfig>");
        var node = Tool("node", "--join", "paper", "--threads", "2");
        Start(
                ToolPath,
                ["paper", "--quick", "--out", "paper", "--threads", "0", "--listen", "127.0.0.1:0"],
                ("FONTCONFIG_FILE", PathOf("fonts.conf"))
            )
            .Exits();
        node.Exits();
        var claims = JsonDocument
            .Parse(File.ReadAllText(PathOf("paper/checks.json")))
            .RootElement.EnumerateArray()
            .ToList();
        Assert.InRange(claims.Count, 20, 100);
        Assert.All(claims, claim => Assert.True(claim.GetProperty("passed").GetBoolean(), claim.ToString()));
        foreach (var name in "fig1 fig2 fig3 fig4 figA1 figA2 figA3 figA4 figA5 figA6 rotation null_model".Split(' '))
        {
            var stem = Directory.GetFiles(PathOf("paper/figures"), name + "*.png")[0][..^4];
            Assert.InRange(Duck.Number($"select count(*) from '{stem}.csv'"), 5, 1e5);
            Assert.Contains(XElement.Load(stem + ".svg").Descendants(), path =>
                path.Attribute("aria-label") is not null && path.Attribute("d")?.Value.Length > 500
            );
            // Only the title has ink this near the top.
            using var picture = SkiaSharp.SKBitmap.Decode(stem + ".png");
            Assert.InRange(picture.Pixels.Take(90 * picture.Width).Count(pixel => pixel.Red < 100), 300, 30_000);
        }

        await using var page = await Browser.OpenAsync(PathOf("paper/report.html"));
        Assert.Equal(
            (Directory.GetFiles(PathOf("paper/figures"), "*.svg").Length, claims.Count),
            (await page.CountAsync("svg"), await page.CountAsync("#claims tbody tr"))
        );
        Assert.Contains("6/7", await page.TextAsync("#table-a1"));
        Assert.Empty(page.Errors);
        Assert.Single(page.Requests);
    }

    [Theory]
    [InlineData("beta = 0", "fig1", "Fig. 1c")]
    [InlineData("beta = 0", "fig2", "Fig. 2: Vx/V₀ varies")]
    [InlineData("beta = 0", "fig3", "Fig. 3a")]
    [InlineData("sigma = 0.7071", "fig1", "mean speed")]
    [InlineData("sigma = 0.7071", "fig3", "Fig. 3b")]
    public void Claims_fail_for_a_wrong_model(string fault, string name, string claim)
    {
        var points = (int)
            Run(
                    name,
                    PaperCampaigns
                        .Text(name, quick: name == "fig3", "stabilized")
                        .Replace("[model]", $"[model]\n{fault}")
                )
                .Exits()["points"];
        Func<Finished, Figure> figure = name switch
        {
            "fig1" => SizeFigures.Tracks,
            "fig2" => PairFigures.Rigid,
            _ => SizeFigures.Rigid,
        };
        var affected = figure(new(Folder(name), points)).Claims.Where(each => each.Name.Contains(claim)).ToList();
        Assert.NotEmpty(affected);
        Assert.All(affected, each => Assert.False(each.Passed, each.ToString()));
    }
}
