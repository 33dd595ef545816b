using System.Text.RegularExpressions;
using System.Xml.Linq;
using SkiaSharp;

namespace Chemotaxis.Report;

/// <summary>Fits a chart's SVG for a file of its own, or for a place in a page.</summary>
internal static partial class SvgText
{
    private const char Braille = '\u2800';

    /// <summary>Letters become outlines, so that the file looks the same with no font at all.</summary>
    public static string ForFile(params IReadOnlyList<Chart> panels)
    {
        var svg = Load(panels);
        foreach (var text in Texts(svg))
        {
            using var font = new SKFont(BundledFont.Typeface, (float?)text.Attribute("font-size") ?? 12);
            var letters = text.Value.Trim('\n', '\t');
            var xs = Numbers(text, "x");
            var ys = Numbers(text, "y");
            using var outline = font.GetTextPath(letters, new SKPoint(xs[0], ys[0]));
            text.ReplaceWith(
                new XElement(
                    svg.Name.Namespace + "path",
                    text.Attribute("transform"),
                    text.Attribute("fill"),
                    new XAttribute("aria-label", letters),
                    new XAttribute("d", LongDecimals().Replace(outline.ToSvgPathData(), "$1"))
                )
            );
        }
        return new XDocument(svg).ToString(SaveOptions.DisableFormatting);
    }

    /// <summary>Text stays text, in whatever font the browser has.</summary>
    /// <param name="id">Sets this chart's clip paths apart from those of the page's other charts.</param>
    public static string ForPage(Chart chart, string id)
    {
        // Letters that the bundled font lacks would be dropped. Braille patterns, which it has, hold their places.
        List<char> missing = [];
        char Held(char letter)
        {
            if (
                letter < 128
                || char.IsSurrogate(letter)
                || letter >= '\uFFFE'
                || (BundledFont.Typeface.ContainsGlyph(letter) && letter >> 8 != Braille >> 8)
            )
                return letter;
            if (!missing.Contains(letter) && missing.Count < 255)
                missing.Add(letter);
            return missing.IndexOf(letter) is >= 0 and var index ? (char)(Braille + 1 + index) : '?';
        }
        var svg = Load(chart.Reworded(text => string.Concat(text.Select(Held))));
        foreach (var text in Texts(svg))
        {
            text.Value = string.Concat(
                text.Value.Trim('\n', '\t')
                    .Select(letter =>
                        letter >> 8 == Braille >> 8 ? missing.ElementAtOrDefault(letter - Braille - 1) : letter
                    )
            );
            text.SetAttributeValue("font-family", "DejaVu Sans, Verdana, sans-serif");
            text.SetAttributeValue("x", Numbers(text, "x")[0]);
            text.SetAttributeValue("y", Numbers(text, "y")[0]);
        }
        foreach (var attribute in svg.Descendants().Attributes())
        {
            if (attribute.Name == "id")
                attribute.Value = id + attribute.Value;
            else if (attribute.Name == "d")
                attribute.Value = LongDecimals().Replace(attribute.Value, "$1");
            else if (
                attribute.Value.StartsWith("url(#", StringComparison.Ordinal)
                || attribute.Name.LocalName == "href"
            )
                attribute.Value = attribute.Value.Replace("#", "#" + id);
        }
        return svg.ToString(SaveOptions.DisableFormatting);
    }

    private static XElement Load(params IReadOnlyList<Chart> panels)
    {
        var svg = XElement.Parse(FigureFiles.Svg(panels));
        var size = FigureFiles.SizeOf(panels);
        svg.SetAttributeValue("viewBox", $"0 0 {size.Width} {size.Height}");
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue(
            "aria-label",
            string.Concat(
                panels[0]
                    .Title.Where(letter => !char.IsControl(letter) && !char.IsSurrogate(letter) && letter < '\uFFFE')
            )
        );
        return svg;
    }

    private static List<XElement> Texts(XElement svg) => [.. svg.Descendants(svg.Name.Namespace + "text")];

    private static float[] Numbers(XElement element, string attribute) =>
        [
            .. (element.Attribute(attribute)?.Value ?? "0")
                .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(float.Parse)
                .DefaultIfEmpty(),
        ];

    [GeneratedRegex(@"(\.[0-9]{2})[0-9]+(?![0-9e])")]
    private static partial Regex LongDecimals();
}
