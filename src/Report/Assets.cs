using System.Text;

namespace Chemotaxis.Report;

/// <summary>The font, styles, scripts and campaigns that are built into the tool.</summary>
internal static class Assets
{
    public static byte[] Bytes(string name)
    {
        using var stream = typeof(Assets).Assembly.GetManifestResourceStream(name)
            ?? throw new ArgumentException($"There is no asset {name}.", nameof(name));
        return new BinaryReader(stream).ReadBytes((int)stream.Length);
    }

    public static string Text(string name) => Encoding.UTF8.GetString(Bytes(name));
}
