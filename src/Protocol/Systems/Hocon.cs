namespace Chemotaxis.Protocol;

/// <summary>Puts values into Akka's configuration as values, whatever they contain.</summary>
internal static class Hocon
{
    public static string Quote(string text) =>
        "\""
        + string.Concat(
            text.Select(letter =>
                letter is '"' or '\\' || char.IsControl(letter) ? $"\\u{(int)letter:x4}" : $"{letter}"
            )
        )
        + "\"";

    public static string TypeName(Type type) => Quote($"{type.FullName}, {type.Assembly.GetName().Name}");

    public static string TypeName<T>() => TypeName(typeof(T));
}
