using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Chemotaxis.Campaigns;

/// <summary>Turns a file, as editors and spreadsheets save it, into text with plain line ends.</summary>
internal static partial class TextDecoder
{
    /// <summary>UTF-32 comes first, because its mark begins with that of UTF-16.</summary>
    private static readonly Encoding[] Marked =
    [
        new UTF32Encoding(false, true, true),
        new UTF32Encoding(true, true, true),
        new UnicodeEncoding(false, true, true),
        new UnicodeEncoding(true, true, true),
        new UTF8Encoding(true, true),
    ];

    private static Encoding Legacy => CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;

    public static string Decode(InputFile file)
    {
        var origin = new Origin(file.Path);
        if (IsArchive(file))
            throw origin.Refuse("This is a workbook or an archive, not text. Save it as CSV.");
        string text;
        try
        {
            text = Detect(file.Content)?.GetString(file.Content) ?? DecodeLegacy(file.Content);
        }
        catch (DecoderFallbackException)
        {
            throw origin.Refuse("The file is cut short, or mixes encodings. Save it again as UTF-8.");
        }
        // Old DOS tools end a file with Ctrl-Z.
        text = text.TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
        if (text.Contains('\0'))
            throw origin.Refuse("This is not a text file. Save it again as UTF-8.");
        return text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
    }

    /// <summary>For a file that is too large to decode at once: its encoding, from its first bytes.</summary>
    public static Encoding EncodingOf(InputFile beginning)
    {
        if (IsArchive(beginning))
            throw new Origin(beginning.Path).Refuse("This is a workbook or an archive, not text. Save it as CSV.");
        // The bytes may end within a letter.
        var whole = Array.FindLastIndex(beginning.Content, each => each < 0x80) + 1;
        return Detect(beginning.Content[..whole]) ?? Legacy;
    }

    /// <summary>A warning if the file's encoding had to be guessed, and the guess matters; otherwise null.</summary>
    public static string? WarningOfGuess(InputFile file)
    {
        if (file.IsParquet || IsArchive(file) || Detect(file.Content) is not null)
            return null;
        // These signs of units are the same in all the Western code pages, and do not stand alone in the others.
        var guessed = UnitSigns().Replace(DecodeLegacy(file.Content), "");
        return NotAscii().Match(guessed) is { Success: true } word
            ? $"{file.Path} is not UTF-8, so its encoding was guessed to be Windows-1252, "
                + $"which reads {Origin.Quote(word.Value)}. "
                + "If that is wrong, save it as UTF-8 (in Excel, \"CSV UTF-8\")."
            : null;
    }

    [GeneratedRegex(@"(?<![^\0-\x7F])(µ(?=[mM])|(?<=[0-9] ?)°|(?<=[a-z])²|(?<=[0-9])\u00A0)(?![^\0-\x7F])")]
    private static partial Regex UnitSigns();

    [GeneratedRegex(@"[A-Za-z]{0,20}[^\0-\x7F]([^\0-\x7F]|[A-Za-z])*")]
    private static partial Regex NotAscii();

    private static bool IsArchive(InputFile file) =>
        file.Content is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    private static Encoding? Detect(byte[] bytes)
    {
        if (Array.Find(Marked, encoding => bytes.AsSpan().StartsWith(encoding.Preamble)) is { } marked)
            return marked;
        return bytes switch
        {
            [not 0, 0, _, 0, ..] => Marked[2],
            [0, not 0, 0, _, ..] => Marked[3],
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => null,
        };
    }

    /// <summary>
    /// Windows-1252. Where "Ã©" and its like show that the file is UTF-8 in part, only the stray bytes are.
    /// </summary>
    private static string DecodeLegacy(byte[] bytes)
    {
        if (!bytes.Zip(bytes.Skip(1)).Any(pair => pair is (0xC2 or 0xC3, >= 0x80 and < 0xC0)))
            return Legacy.GetString(bytes);
        var text = new StringBuilder();
        for (var at = 0; at < bytes.Length;)
        {
            var isUtf8 = Rune.DecodeFromUtf8(bytes.AsSpan(at), out var letter, out var length) == OperationStatus.Done;
            text.Append(isUtf8 ? letter.ToString() : Legacy.GetString(bytes, at, length));
            at += length;
        }
        return text.ToString();
    }
}
