using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Chemotaxis.Model;

/// <summary>What follows from a point's text: its id, and the bits that key its random streams.</summary>
internal readonly record struct PointHash(string Id, (ulong, ulong) Bits);

/// <summary>
/// A point as canonical text, one <c>name=value</c> line for each parameter in use, sorted by name.
/// Its hash names the point and keys its random streams, so this format never changes.
/// </summary>
internal static class PointText
{
    /// <summary>No parameter can have this name.</summary>
    public const string CameraKey = "fit.camera";

    private static readonly Parameter[] Sorted =
    [
        .. Parameters.BuiltIn.OrderBy(parameter => parameter.Name, StringComparer.Ordinal),
    ];

    [ThreadStatic]
    private static (object Value, string Text)[]? lastShown;

    /// <summary>Setting a hasher up takes longer than hashing one point, so each thread keeps one.</summary>
    [ThreadStatic]
    private static IncrementalHash? hasher;

    /// <summary>The campaign's own parameters come last, spelt as the equations spell them.</summary>
    public static string Write(Point point)
    {
        point = point.Bare;
        var text = new StringBuilder(320);
        void Add(string name, object value) => text.Append(name).Append('=').Append(Show(value)).Append('\n');
        foreach (var parameter in Sorted)
        {
            if (point.Value(parameter) is { } value && !value.Equals(parameter.Neutral))
                Add(parameter.Name, Show(parameter, value));
        }
        foreach (var name in point.Model.Typed?.ParameterNames ?? [])
        {
            if (ParameterSet.BuiltIn.Find(name) is null && point.NumberNamed(name) is { } value)
                Add(name, value);
        }
        if (point.Camera is { } camera)
            Add(CameraKey, camera);
        return text.ToString();
    }

    public static Point Read(string text)
    {
        var settings = text.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split('=', 2))
            .ToDictionary(pair => pair[0], pair => pair[^1]);
        var camera = settings.Remove(CameraKey, out var filming) ? Camera.Parse(filming) : null;
        var own = settings.Keys.Where(name => ParameterSet.BuiltIn.Find(name) is null).ToList();
        var declared = own.Count == 0 ? ParameterSet.BuiltIn : ParameterSet.Named(own);
        var given = declared.NoValues();
        foreach (var parameter in declared.All)
            if (settings.TryGetValue(parameter.Name, out var value))
                given[parameter.Index] = Parse(parameter, value);
        return Point.Restore(declared, given).FilmedBy(camera);
    }

    public static PointHash Hash(Point point)
    {
        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        hasher ??= IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hasher.AppendData(Encoding.UTF8.GetBytes(Write(point)));
        hasher.GetHashAndReset(hash);
        // The letter keeps spreadsheets and CSV readers from taking an id for a number.
        return new("p" + Convert.ToHexStringLower(hash[..8]), StreamKey.BitsOf(hash));
    }

    /// <summary>
    /// Points mostly share their values, box and all, and writing a number is the dearest part of an id.
    /// </summary>
    private static string Show(Parameter parameter, object value)
    {
        lastShown ??= new (object, string)[Sorted.Length];
        ref var last = ref lastShown[parameter.Index];
        if (!ReferenceEquals(last.Value, value))
            last = (value, Show(value));
        return last.Text;
    }

    private static string Show(object value) =>
        value switch
        {
            Shape shape => shape.Coordinates,
            EquationSet equations => equations.Text.Replace('\n', ';'),
            _ => Parameter.Show(value),
        };

    private static object Parse(Parameter parameter, string text) =>
        parameter switch
        {
            { IsShape: true } => Shape.FromCoordinates(text),
            { IsEquations: true } => TypedModel.EquationsFrom(text.Replace(';', '\n')),
            { IsNumber: true } => double.Parse(text, CultureInfo.InvariantCulture),
            _ => text,
        };
}
