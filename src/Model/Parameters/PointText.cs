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
    public static string Write(Point point)
    {
        var text = new StringBuilder(320);
        foreach (var parameter in point.Declared.ByName)
        {
            if (point.Value(parameter) is not { } value || value.Equals(parameter.Neutral))
                continue;
            text.Append(parameter.Name)
                .Append('=')
                .Append(value is Shape shape ? shape.Coordinates : Parameter.Show(value))
                .Append('\n');
        }
        return text.ToString();
    }

    public static Point Read(string text)
    {
        var settings = text.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split('=', 2))
            .ToDictionary(pair => pair[0], pair => pair[^1]);
        var own = settings.Keys.Where(name => ParameterSet.BuiltIn.Find(name) is null).ToList();
        var declared = own.Count == 0 ? ParameterSet.BuiltIn : new(own.Select(name => (name, default(double?))));
        var given = declared.NoValues();
        foreach (var parameter in declared.All)
            if (settings.TryGetValue(parameter.Name, out var value))
                given[parameter.Index] = Parse(parameter, value);
        return Point.Restore(declared, given);
    }

    public static byte[] Hash(Point point) => SHA256.HashData(Encoding.UTF8.GetBytes(Write(point)));

    /// <summary>The letter keeps spreadsheets and CSV readers from taking an id for a number.</summary>
    public static string Id(Point point) => "p" + Convert.ToHexStringLower(Hash(point), 0, 8);

    private static object Parse(Parameter parameter, string text) =>
        parameter switch
        {
            { IsShape: true } => Shape.FromCoordinates(text),
            { IsNumber: true } => double.Parse(text, CultureInfo.InvariantCulture),
            _ => text,
        };
}
