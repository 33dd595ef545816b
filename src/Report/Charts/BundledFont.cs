using ScottPlot;
using SkiaSharp;

namespace Chemotaxis.Report;

/// <summary>On a machine without fonts, ScottPlot would silently draw no text.</summary>
internal sealed class BundledFont : IFontResolver
{
    public static readonly SKTypeface Typeface = SKTypeface.FromData(SKData.CreateCopy(Assets.Bytes("DejaVuSans.ttf")));

    public static void Install()
    {
        Fonts.FontResolvers.Clear();
        Fonts.FontResolvers.Add(new BundledFont());
        Fonts.Default = Typeface.FamilyName;
    }

    public SKTypeface CreateTypeface(string fontName, bool bold, bool italic) => Typeface;

    public SKTypeface CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
        Typeface;
}
