namespace Chemotaxis.Campaigns;

/// <summary>A parameter's value and where it was written. A null value asks for the default.</summary>
internal sealed record Setting(Parameter Parameter, object? Value, Origin Origin)
{
    public override string ToString() => $"{Parameter} = {Parameter.Show(Value ?? "none")}";
}

/// <summary>Finds a file that a campaign names, and refuses one that is missing or larger than the limit.</summary>
internal delegate InputFile FileFinder(string name, Origin namedAt, int mostBytes);

/// <summary>Turns entries into values of parameters, each checked against its declaration.</summary>
internal sealed class ValueReader(ParameterSet declared, Scales scales, FileFinder find)
{
    private readonly Dictionary<string, Shape> shapes = [];
    private readonly Dictionary<string, EquationSet> equations = [];
    private readonly Dictionary<string, InputFile> inputs = [];

    /// <summary>The files that were opened.</summary>
    public IReadOnlyDictionary<string, InputFile> Inputs => inputs;

    public ParameterSet Declared => declared;

    public Parameter ParameterOf(Entry entry) => declared.Find(entry.Key) ?? throw entry.Refuse("is not a parameter.");

    /// <summary>"none" lets a sweep set an optional parameter beside its absence.</summary>
    public static bool CanBeNone(Parameter parameter) =>
        parameter == Parameters.Angle
        || parameter == Parameters.Saturation
        || parameter.IsShape
        || parameter.IsEquations;

    public InputFile Open(Entry entry)
    {
        var name = entry.AsText().Trim();
        inputs[name] = find(name, entry.Origin, Limits.SheetBytes);
        return inputs[name];
    }

    public Setting Read(Entry entry)
    {
        var parameter = ParameterOf(entry);
        return new(
            parameter,
            entry.Value switch
            {
                string text when Spelling.Normal(text) == "none" && CanBeNone(parameter) => null,
                double.PositiveInfinity when parameter == Parameters.Saturation => null,
                List<Entry> or Section when !parameter.IsShape => throw entry.Refuse(
                    $"takes one value here, not {entry.Described}. To vary it, put it under [sweep]."
                ),
                _ when parameter.IsShape => ShapeOf(entry),
                _ when parameter.IsEquations => EquationsOf(entry),
                _ when parameter.IsNumber => Number(entry, parameter.Unit, parameter.Bounds),
                _ => entry.AsChoice(parameter.Choices),
            },
            entry.Origin
        );
    }

    public double Number(Entry entry, Unit unit, Bounds bounds) => Quantity.Number(entry, unit, bounds, scales);

    /// <summary>Text without an equals sign names a file.</summary>
    private EquationSet? EquationsOf(Entry entry)
    {
        var text = entry.AsText();
        if (!equations.ContainsKey(text))
        {
            var isInline = text.Contains('=') || text.Trim() == "" || text.Trim().Contains('\n');
            var file = isInline ? null : Open(entry);
            equations[text] = EquationSet.Parse(
                file is null ? entry.AsSource() : new(TextDecoder.Decode(file), file.Path),
                declared.NumberNames
            );
        }
        return equations[text].Lines.Count > 0
            ? equations[text]
            : throw entry.Refuse("has no line. For the built-in model, write \"none\".");
    }

    private Shape ShapeOf(Entry entry)
    {
        if (entry.Value is List<Entry> sites)
        {
            return Build(
                entry.Origin,
                sites.Select(site =>
                    site.Value is List<Entry> and [var x, var y]
                        ? (x, y)
                        : throw site.Refuse("must list its cells as [x, y], for example [[0, 0], [1, 0]].")
                )
            );
        }
        var name = entry.AsText().Trim();
        if (!shapes.ContainsKey(name))
            shapes[name] = NamedOrInFile(name, entry);
        return shapes[name];
    }

    private Shape NamedOrInFile(string name, Entry entry)
    {
        if (Shape.Names.Contains(Spelling.Normal(name)))
            return Shape.Named(Spelling.Normal(name));
        if (!Path.HasExtension(name))
            throw entry.Refuse(
                $"cannot be {Origin.Quote(name)}. "
                    + $"{Spelling.Suggest(name, Shape.Names)} A file's name needs its extension."
            );
        var file = Open(entry);
        return Build(
            new(file.Path),
            SheetReader
                .Read(file, SheetColumns.OfShape)
                .Select(row => (row.Need("x", "A cell"), row.Need("y", "A cell")))
        );
    }

    private Shape Build(Origin origin, IEnumerable<(Entry X, Entry Y)> cells)
    {
        var within = new Bounds(-1e6, LowestAllowed: true, 1e6);
        List<Vec> sites =
        [
            .. cells.Select(cell => new Vec(Number(cell.X, Unit.Length, within), Number(cell.Y, Unit.Length, within))),
        ];
        if (sites.Count == 0)
            throw origin.Refuse("shape has no cells.");
        if (sites.Count > Parameters.MostCells)
            throw origin.Refuse($"shape is past the limit of {Parameters.MostCells:N0} cells.");
        return new(sites);
    }
}
