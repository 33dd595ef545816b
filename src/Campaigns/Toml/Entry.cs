namespace Chemotaxis.Campaigns;

/// <summary>
/// A key, its value and its place. The value is a long, double, string, bool, <see cref="Section"/> or list of entries.
/// </summary>
internal sealed record Entry(string Key, object Value, Origin Origin)
{
    /// <summary>The key in the letter case in which it was written.</summary>
    public string WrittenKey { get; init; } = Key;

    /// <summary>For text in a TOML file, that text with its exact place.</summary>
    public Source? Source { get; init; }

    /// <summary>The value as an expression or as equations. A number is an expression too.</summary>
    public Source AsSource() =>
        Source
        ?? new(
            Value is long or double ? Parameter.Show(Value) : AsText(),
            Origin.File,
            Math.Max(1, Origin.Line),
            SpansLines: false
        );

    public BadInputException Refuse(string fault) => Origin.Refuse($"{Key} {fault}");

    public Section AsSection() =>
        Value as Section ?? throw Refuse($"must be a table, not {Described}. Write [{Key}] above its keys.");

    public string AsText() => Value as string ?? throw Refuse($"must be text in quotes, not {Described}.");

    public List<Entry> AsList() =>
        Value as List<Entry> ?? throw Refuse($"must be a list in [brackets], not {Described}.");

    public double AsNumber(Bounds bounds)
    {
        var number = Value switch
        {
            long whole => whole,
            double real => real,
            _ => throw Refuse($"must be a number, not {Described}."),
        };
        return bounds.Fault(number) is { } fault ? throw Refuse($"= {Parameter.Show(Value)} {fault}.") : number;
    }

    public string AsChoice(IReadOnlyCollection<string> choices)
    {
        var choice = Spelling.Normal(AsText());
        return choices.Contains(choice)
            ? choice
            : throw Refuse($"cannot be {Origin.Quote(AsText())}. {Spelling.Suggest(choice, choices)}");
    }

    public string Described =>
        Value switch
        {
            string text => $"the text {Origin.Quote(text)}",
            Section => "a table",
            List<Entry> => "a list",
            bool truth => truth ? "true" : "false",
            _ => Parameter.Show(Value),
        };
}

/// <summary>A TOML table, with its keys in their normal spelling.</summary>
internal sealed class Section(Origin origin)
{
    private readonly OrderedDictionary<string, Entry> entries = [];

    public Origin Origin => origin;
    public IEnumerable<Entry> Entries => entries.Values;

    public Entry? this[string key] => entries.GetValueOrDefault(key);

    public Entry Add(Entry entry) =>
        entries.TryAdd(entry.Key, entry)
            ? entry
            : throw entry.Refuse(
                $"is given twice, first on line {entries[entry.Key].Origin.Line}. Keys ignore case. Keep one of them."
            );

    public Entry Need(string key, string within) => this[key] ?? throw origin.Refuse($"{within} needs the key {key}.");

    /// <summary>Refuses any key but these.</summary>
    public Section Allow(string where, params IReadOnlyCollection<string> keys) =>
        Entries.FirstOrDefault(entry => !keys.Contains(entry.Key)) is { } unknown
            ? throw unknown.Origin.Refuse(
                $"Unknown key {Origin.Quote(unknown.WrittenKey)} {where}. {CampaignKeys.Advice(unknown.Key, keys)}"
            )
            : this;
}
