using Chemotaxis.Experiments;

namespace Chemotaxis.Report;

/// <summary>The page about a measurement.</summary>
internal static class MeasureReport
{
    private static readonly Dictionary<string, string> Meanings = new()
    {
        ["fmi"] = "Forward migration index: displacement up the gradient over path length",
        ["fmi_across"] = "The same across the gradient",
        ["directness"] = "Distance from start to end, over path length",
        ["speed"] = "Path length over duration",
        ["velocity"] = "Displacement up the gradient over duration",
        ["tau"] = "Persistence time of lone cells",
        ["sigma"] = "Noise of lone cells",
        ["position_error"] = "Error of each coordinate",
        ["pair_drift"] = "Velocity of pairs, apart from their angle",
        ["pair_anisotropy"] = "The part of it that follows their angle",
    };

    /// <summary>The means as a table, with its headings first.</summary>
    public static List<string[]> Means(Conclusions found)
    {
        static string Show(Estimate? mean) => mean is null ? "cannot tell" : Readable.Estimate(mean);
        string[] Compared(int k) =>
            found.Control?.Means[k] is { Value: var other }
                ? [Show(other), Show(Conclusions.Difference(found.Data.Means[k].Value, other))]
                : [];
        return
        [
            ["quantity", "data", .. found.Control is null ? [] : (string[])["control", "difference"], "unit"],
            .. found.Data.Means.Select(string[] (mean, k) => [mean.Name, Show(mean.Value), .. Compared(k), mean.Unit]),
        ];
    }

    public static string Render(
        Conclusions found,
        TrackOptions options,
        IReadOnlyList<(string Name, Chart Chart)> figures
    )
    {
        var data = found.Data;
        var means = Means(found);
        var rows = means.Skip(1).Select(row => row.Append(Meanings[row[0]]));
        var tests =
            $"Rayleigh's test of the directions gives p = {data.Indices.RayleighP:G2}."
            + (data.Pairs.P is { } p ? $" The pair test gives p = {p:G2}." : "");
        var lines = found.ModelLines() is { Length: > 0 } text
            ? Html.Of($"<p>These lines give a campaign the cells that were measured.</p><pre>{text}</pre>")
            : Html.Of(
                $"<p>The lone cells do not tell their persistence. That takes more of them, or frames closer than that time.</p>"
            );
        return Html.Page(
            "Tracked cells: chemotaxis",
            $"""
            <h1>Is guidance collective?</h1>
            <p class="answer" id="answer">{found.Answer()}</p>
            {found.Warnings().Select(warning => Html.Of($"<p class=\"alert\">{warning}</p>"))}
            <h2>Figures</h2>
            <p>Bars are one standard error, over whole tracks, or over whole groups where cells move together.
            The two theories are those of Camley et al., arXiv:1506.06698, each scaled to the data.</p>
            {Html.Charts(figures.Select(figure => figure.Chart), "figure")}
            {Html.FigureLinks(figures.Select(figure => figure.Name))}
            <h2>Measures</h2>
            {Html.Table(means[0].Append("meaning"), rows, "means")}
            <p>{tests} Speed, fmi and directness depend on the frame interval and on the error of positions. The others do not.</p>
            <h2>For a campaign</h2>
            {lines}
            <h2>What was read</h2>
            <p>The gradient points {options.Toward
                * 180
                / Math.PI:0.##}° from the files' +x toward their +y, and cells touch within {options.Contact:G4} µm.</p>
            {Files(data.Scene.Footage.Files, "")}
            {Files(found.Control?.Scene.Footage.Files ?? [], "Control: ")}
            """
        );
    }

    public static Html Files(IEnumerable<SourceFile> files, string role) =>
        $"{files.Select(file => Html.Of($"<p><strong>{role}{file.Path}</strong>. {string.Join(' ', file.Understood)}</p>"))}";
}
