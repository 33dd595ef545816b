using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Chemotaxis.Campaigns;

/// <summary>
/// Turns TOML into entries that remember their lines. Tomlyn's own model forgets them, and ignores unknown keys.
/// </summary>
internal sealed class TomlReader(string path)
{
    private const string TooDeep = "Tables and lists are nested past the limit of 8 levels.";

    public static Section Read(InputFile file) => new TomlReader(file.Path).Read(TextDecoder.Decode(file));

    private Section Read(string text)
    {
        var document = Parse(text);
        var root = new Section(new(path, 1));
        Fill(root, document.KeyValues, depth: 0);
        foreach (var table in document.Tables)
        {
            var names = Names(table.Name);
            var origin = OriginOf(table);
            var parent = Descend(root, names[..^1], origin);
            Fill(
                table is TableArraySyntax ? Append(parent, names[^1], origin) : Descend(parent, names[^1..], origin),
                table.Items,
                names.Length
            );
        }
        return root;
    }

    private DocumentSyntax Parse(string text)
    {
        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(
                text,
                new TomlSerializerOptions { MaxDepth = 4 * Limits.Nesting },
                path,
                validate: false
            );
        }
        catch (TomlException error)
        {
            throw Fault(text, error.Line ?? 1, error.Diagnostics.FirstOrDefault()?.Message ?? error.Message);
        }
        return document.Diagnostics.FirstOrDefault(each => each.Kind == DiagnosticMessageKind.Error) is { } first
            ? throw Fault(text, first.Span.Start.Line + 1, first.Message)
            : document;
    }

    private BadInputException Fault(string text, int line, string message)
    {
        var origin = new Origin(path, line);
        if (message.Contains("depth", StringComparison.OrdinalIgnoreCase))
            return origin.Refuse(TooDeep);
        var written = Origin.Quote(text.Split('\n').ElementAtOrDefault(line - 1)?.Trim() ?? "");
        var cause = message[..Math.Min(160, message.Length)].ReplaceLineEndings(" ").TrimEnd('.');
        return origin.Refuse(
            $"{written} is not valid TOML: {cause}. Text goes in straight quotes, and numbers take a decimal point."
        );
    }

    private void Fill(Section section, IEnumerable<KeyValueSyntax?> pairs, int depth)
    {
        foreach (var pair in pairs.OfType<KeyValueSyntax>())
        {
            var names = Names(pair.Key);
            var origin = OriginOf(pair);
            var entry = EntryOf(names[^1], pair.Value, origin, depth + names.Length);
            var lastKey = pair.Key?.DotKeys.LastOrDefault()?.Key ?? pair.Key?.Key;
            Descend(section, names[..^1], origin).Add(entry with { WrittenKey = Written(lastKey) });
        }
    }

    private Entry EntryOf(string key, ValueSyntax? value, Origin origin, int depth) =>
        new(
            key,
            value switch
            {
                _ when depth > Limits.Nesting => throw origin.Refuse(TooDeep),
                IntegerValueSyntax whole => whole.Value,
                FloatValueSyntax real => real.Value,
                StringValueSyntax text => text.Value ?? "",
                BooleanValueSyntax truth => truth.Value,
                ArraySyntax list => list
                    .Items.Select(item => EntryOf(key, item.Value, OriginOf(item), depth + 1))
                    .ToList(),
                InlineTableSyntax table => SectionOf(table, origin, depth),
                _ => throw origin.Refuse($"{key} is a date or a time, which no key takes."),
            },
            origin
        )
        {
            Source = value is StringValueSyntax written ? SourceOf(written) : null,
        };

    private Source SourceOf(StringValueSyntax text)
    {
        var raw = text.Token?.Text ?? "";
        var start = text.Span.Start;
        var isLong =
            raw.StartsWith("\"\"\"", StringComparison.Ordinal) || raw.StartsWith("'''", StringComparison.Ordinal);
        // TOML drops a line break that follows the opening quotes.
        if (isLong && raw.ElementAtOrDefault(3) == '\n')
            return new(text.Value ?? "", path, FirstLine: start.Line + 2);
        return new(
            text.Value ?? "",
            path,
            start.Line + 1,
            FirstColumn: start.Column + 1 + (isLong ? 3 : 1),
            SpansLines: isLong
        );
    }

    private Section SectionOf(InlineTableSyntax table, Origin origin, int depth)
    {
        var section = new Section(origin);
        Fill(section, table.Items.Select(item => item.KeyValue), depth);
        return section;
    }

    private static Section Descend(Section section, string[] names, Origin origin)
    {
        if (names.Length > Limits.Nesting)
            throw origin.Refuse(TooDeep);
        foreach (var name in names)
        {
            section =
                (section[name] ?? section.Add(new(name, new Section(origin), origin))).Value as Section
                ?? throw origin.Refuse(
                    $"{name} is given twice, first on line {section[name]?.Origin.Line}. Keep one of them."
                );
        }
        return section;
    }

    private static Section Append(Section parent, string name, Origin origin)
    {
        var row = new Section(origin);
        (parent[name] ?? parent.Add(new(name, new List<Entry>(), origin))).AsList().Add(new(name, row, origin));
        return row;
    }

    private static string[] Names(KeySyntax? key) =>
        key is null ? [""] : [Name(key.Key), .. key.DotKeys.Select(item => Name(item.Key))];

    private static string Name(SyntaxNode? part) => Spelling.Normal(Written(part));

    private static string Written(SyntaxNode? part) =>
        ((part as BareKeySyntax)?.Key?.Text ?? (part as StringValueSyntax)?.Value ?? "").Trim();

    private Origin OriginOf(SyntaxNode node) => new(path, node.Span.Start.Line + 1);
}
