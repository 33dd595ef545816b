using System.Net;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;

namespace Chemotaxis.Report;

/// <summary>
/// Markup. Whatever is interpolated into it is escaped, unless it is markup itself, so users' text stays text.
/// </summary>
[InterpolatedStringHandler]
internal readonly struct Html(int literalLength, int formattedCount)
{
    /// <summary>They are joined only at the end, since a page's data would otherwise be copied at each level.</summary>
    private readonly List<string> pieces = new(Math.Sign(literalLength) + 2 * formattedCount);

    public static Html Empty => new(0, 0);

    public static Html Of(Html markup) => markup;

    /// <summary>A page that loads nothing, and runs no script but this one.</summary>
    public static string Page(string title, Html body, string? script = null) =>
        PageInPieces(title, body, script).ToString();

    /// <summary>The same, for a page that may be too large to hold twice.</summary>
    public static Html PageInPieces(string title, Html body, string? script)
    {
        var allowed = script is null
            ? "'none'"
            : $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'; connect-src 'self'";
        var policy = $"default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src {allowed}";
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Trusted(policy)}">
            <link rel="icon" href="data:,">
            <title>{title}</title>
            <style>{Trusted(Assets.Text("page.css"))}</style>
            </head>
            <body>
            {body}
            {(script is null ? Empty : Of($"<script>{Trusted(script)}</script>"))}
            </body>
            </html>

            """;
    }

    public static Html Table(IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows, string id) =>
        $"""
            <div class="scroll"><table id="{id}"><thead><tr>{headings.Select(heading =>
                Of($"<th>{heading}</th>")
            )}</tr></thead>
            <tbody>{rows.Select(row =>
                Of($"<tr>{row.Select(cell => Of($"<td>{cell}</td>"))}</tr>\n")
            )}</tbody></table></div>
            """;

    public static Html Charts(IEnumerable<Chart> charts, string id) =>
        $"""<div class="charts">{charts.Select((chart, k) => Trusted(SvgText.ForPage(chart, $"{id}-{k}-")))}</div>""";

    /// <summary>
    /// Links to the files that <see cref="FigureFiles.SaveAll"/> makes, in the folder <c>figures</c>.
    /// </summary>
    public static Html FigureLinks(IEnumerable<string> names)
    {
        static Html Links(string name) =>
            $"{name}: {((string[])["png", "svg", "csv"]).Select(kind => Of($"<a href=\"figures/{name}.{kind}\">{kind}</a> "))}&ensp;";
        return $"""<p class="lead">{names.Select(Links)}</p>""";
    }

    /// <summary>For markup that no user has written, or that an XML or JSON writer has escaped.</summary>
    public static Html Trusted(string markup)
    {
        var html = Empty;
        html.AppendLiteral(markup);
        return html;
    }

    public void AppendLiteral(string literal) => pieces.Add(literal);

    public void AppendFormatted(Html markup) => pieces.AddRange(markup.pieces);

    public void AppendFormatted(IEnumerable<Html> markup)
    {
        foreach (var each in markup)
            AppendFormatted(each);
    }

    public void AppendFormatted(string? value) => pieces.Add(WebUtility.HtmlEncode(value ?? ""));

    public void AppendFormatted(double value, string? format = null) => pieces.Add(value.ToString(format));

    public void WriteTo(Stream stream)
    {
        using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);
        pieces.ForEach(writer.Write);
    }

    public override string ToString() => string.Concat(pieces);
}
