using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Chemotaxis.Model;

/// <summary>
/// A point as canonical text, one <c>name=value</c> line for each parameter in use, sorted by name.
/// Its hash names the point and keys its random streams, so this format never changes.
/// </summary>
internal static class PointText
{
    private static readonly Parameter[] Sorted = [.. Parameters.All.OrderBy(parameter => parameter.Name, StringComparer.Ordinal)];

    public static string Write(Point point)
    {
        var text = new StringBuilder(320);
        foreach (var parameter in Sorted)
        {
            if (point.Value(parameter) is not { } value || value.Equals(parameter.Neutral)) continue;
            text.Append(parameter.Name).Append('=').Append(value is Shape shape ? shape.Coordinates : Parameter.Show(value)).Append('\n');
        }
        return text.ToString();
    }

    public static Point Read(string text)
    {
        var given = new object?[Sorted.Length];
        foreach (var line in text.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            var (name, value) = line.Split('=', 2) is [var left, var right] ? (left, right) : (line, "");
            var parameter = Parameters.Find(name) ?? throw new FormatException($"This version has no parameter \"{name}\".");
            given[parameter.Index] = parameter.IsShape ? Shape.FromCoordinates(value)
                : parameter.IsNumber ? double.Parse(value, CultureInfo.InvariantCulture) : value;
        }
        return Point.Restore(given);
    }

    public static byte[] Hash(Point point) => SHA256.HashData(Encoding.UTF8.GetBytes(Write(point)));

    /// <summary>The letter keeps spreadsheets and CSV readers from taking an id for a number.</summary>
    public static string Id(Point point) => "p" + Convert.ToHexStringLower(Hash(point), 0, 8);
}
