using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json.Nodes;

namespace Chemotaxis.Report;

/// <summary>Turns the paper's finished campaigns into figures, checks and one page.</summary>
internal static class PaperReport
{
    /// <summary>In the paper's order. They are independent, so the cores share them.</summary>
    public static List<Figure> Figures(IReadOnlyDictionary<string, Finished> runs) =>
        [
            .. new Func<Figure>[]
            {
                () => SizeFigures.Tracks(runs["fig1"]).OnEqualScales(),
                () => PairFigures.Rigid(runs["fig2"]),
                () => SizeFigures.Rigid(runs["fig3"]),
                () => SizeFigures.Fluid(runs["fig4"]),
                () => BreakupFigures.Snapshots(runs["fig4c"]).OnEqualScales(),
                () => TimeFigures.LoneDrift(runs["figA1"]),
                TheoryFigures.Shapes,
                TheoryFigures.Index,
                TheoryFigures.Irregular,
                () => TimeFigures.Rotation(runs["rotation"]),
                () => PairFigures.Fluid(runs["figA5"]),
                () => BreakupFigures.Fragments(runs["figA6"]),
                () => PairFigures.NullModel(runs["null_model"]),
            }
                .AsParallel()
                .AsOrdered()
                .Select(make => make()),
        ];

    /// <param name="variant">A sentence on how the campaigns were run.</param>
    public static void Write(FolderLease home, IReadOnlyList<Figure> figures, string variant)
    {
        var folder = new PaperFolder(home.Folder);
        Directory.CreateDirectory(folder.Figures);
        var page = Task.Run(() => Page(figures, variant));
        FigureFiles.SaveAll(figures.SelectMany(figure => figure.Panels), (name, write) =>
            home.Replace(Path.Combine(folder.Figures, name), write)
        );
        home.Replace(folder.Checks, Encoding.UTF8.GetBytes(Checks(figures.SelectMany(figure => figure.Claims))));
        home.Replace(home.Folder.Report, Encoding.UTF8.GetBytes(page.GetAwaiter().GetResult()));
    }

    private static string Checks(IEnumerable<Claim> claims)
    {
        static double? Finite(double value) => double.IsFinite(value) ? value : null;
        return new JsonArray([
                .. claims.Select(claim => new JsonObject
                {
                    ["name"] = claim.Name,
                    ["expected"] = Finite(claim.Expected),
                    ["measured"] = Finite(claim.Measured),
                    ["tolerance"] = Finite(claim.Tolerance),
                    ["passed"] = claim.Passed,
                    ["basis"] = claim.Basis,
                }),
            ]).ToJsonString(new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping })
            + "\n";
    }

    private static string Page(IReadOnlyList<Figure> figures, string variant)
    {
        List<Claim> claims = [.. figures.SelectMany(figure => figure.Claims)];
        return Html.Page(
            "Collective chemotaxis, reproduced",
            $"""
            <h1>Collective chemotaxis, reproduced</h1>
            <p class="lead">The results of Camley, Zimmermann, Levine and Rappel, arXiv:1506.06698,
            simulated anew by chemotaxis {Provenance.ThisTool}. {variant}</p>
            <p><a href="#claims">{claims.Count(claim => claim.Passed)} of {claims.Count} claims hold.</a>
            Lines are theory. Points are simulation, with one standard error from a bootstrap over trajectories.
            D is a cell's diameter (20 µm), τ₀ is 20 min, and V₀ = β τ |∇S|.</p>
            <p class="alert">{string.Join(
                "; ",
                claims.Where(claim => !claim.Passed).Select(claim => $"Not confirmed: {claim.Name}")
            )}</p>
            <nav><ol>{figures.Select((figure, k) => Html.Of($"<li><a href=\"#figure-{k}\">{figure.Title}</a></li>"))}</ol></nav>
            <p>The claims are in <a href="checks.json">checks.json</a>, and each campaign's tables in <a href="campaigns/">campaigns/</a>.</p>
            {figures.Select(Section)}
            <h2>Claims</h2>
            {Html.Table(
                ["claim", "holds", "expected", "measured", "tolerance", "basis of the tolerance"],
                claims.Select(Row),
                "claims"
            )}
            """
        );
    }

    private static Html Section(Figure figure, int number) =>
        $"""
            <h2 id="figure-{number}">{figure.Title}</h2>
            <p>{figure.Caption}</p>
            {Html.Charts(figure.Panels.Select(panel => panel.Chart), $"f{number}")}
            {Html.FigureLinks(figure.Panels.Select(panel => panel.Name))}
            {figure.Extra}
            """;

    private static string[] Row(Claim claim) =>
        [
            claim.Name,
            claim.Passed ? "yes" : "NO",
            Readable.Number(claim.Expected),
            Readable.Number(claim.Measured),
            claim.Tolerance.ToString("G2"),
            claim.Basis,
        ];
}
