namespace Chemotaxis.Campaigns;

/// <summary>
/// Reads a campaign file into validated points. Any input ends in a campaign or a <see cref="BadInputException"/>.
/// </summary>
internal static class CampaignReader
{
    public const int DefaultReplicates = 100;

    public static Campaign Read(InputFile file, FileFinder find)
    {
        List<InputFile> opened = [file];
        InputFile Open(string name, Origin namedAt, int mostBytes)
        {
            opened.Add(find(name, namedAt, mostBytes));
            return opened[^1];
        }

        List<string> Guesses() => [.. opened.Select(TextDecoder.WarningOfGuess).OfType<string>().Distinct()];
        try
        {
            var campaign = Parse(file, Open);
            return campaign with { Warnings = [.. Guesses(), .. campaign.Warnings] };
        }
        catch (EquationException mistake)
        {
            throw new BadInputException(mistake.Message);
        }
        // Letters of another code page can pass for separators, so a wrong guess may be the real cause.
        catch (BadInputException refusal) when (Guesses() is [.., var guess])
        {
            throw new BadInputException($"{refusal.Message} {guess}", refusal.InnerException);
        }
    }

    private static Campaign Parse(InputFile file, FileFinder find)
    {
        var top = TomlReader.Read(file).Allow("at the top of the file", CampaignKeys.Top);
        if (!top.Entries.Any())
            throw new Origin(file.Path, 1).Refuse("The campaign is empty. `chemotaxis init` writes one to start from.");
        var seed = Seed(top["seed"]) ?? 1;
        var replicates = (int?)top["replicates"]?.AsNumber(Limits.Replicates) ?? DefaultReplicates;
        var scales = ReadScales(Table(top, "units", CampaignKeys.Units));
        var recording = ReadRecording(Table(top, "output", CampaignKeys.Output));
        var derived = top["derived"]?.AsSection() ?? new(top.Origin);
        var sheet = top["points_file"] is { } named
            ? find(named.AsText().Trim(), named.Origin, Limits.SheetBytes)
            : null;
        var declared = OwnNames.Declare(
            top["parameters"]?.AsSection() ?? new(top.Origin),
            derived,
            sheet is null ? [] : SheetReader.OwnColumns(sheet)
        );
        // A points file is read only once, since it may be a pipe.
        var values = new ValueReader(declared, scales, (name, at, most) =>
            at == top["points_file"]?.Origin && sheet is not null ? sheet : find(name, at, most)
        );

        List<Setting> model = [.. Table(top, "model", CampaignKeys.Model(declared)).Entries.Select(values.Read)];
        List<Axis> axes =
        [
            .. SweepReader.Read(Table(top, "sweep", CampaignKeys.Sweep(declared)), top["sweep"] is not null, values),
        ];
        if (top["design"] is not null)
            axes.Add(DesignReader.Read(Table(top, "design", CampaignKeys.Design), seed, values));

        List<string> warnings = [];
        var expansion = new Expansion(
            declared,
            model,
            ReadRows(top, replicates, values),
            axes,
            new(derived, top["where"], values)
        );
        var points = expansion.Expand(top["replicates"]?.Origin ?? top.Origin, warnings.Add);
        var observables = new ObservableReader(declared, points, expansion);
        recording = recording with
        {
            Observables = observables.Read(top["observables"]?.AsSection() ?? new(top.Origin)),
        };
        var meantToBeUsed = expansion.Settings.Where(setting =>
            !expansion.Kept.Contains(setting.Parameter) && !observables.Constants.Contains(setting.Parameter)
        );
        UnusedKeys.Check(meantToBeUsed, points, warnings.Add);
        warnings.AddRange(
            points.Select(planned => PointRules.Warning(planned.Point)).OfType<string>().Distinct().Take(3)
        );
        return new(
            file,
            seed,
            points,
            recording,
            ReadPrecision(top, recording, points, values),
            scales,
            values.Inputs,
            [.. warnings.Take(5)]
        )
        {
            Designed = top["design"] is null ? [] : [.. axes[^1].Keys.Select(values.ParameterOf)],
        };
    }

    private static Precision? ReadPrecision(
        Section top,
        Recording recording,
        List<PlannedPoint> points,
        ValueReader values
    )
    {
        if (top["precision"] is null)
            return null;
        var section = Table(top, "precision", CampaignKeys.Precision(recording));
        var precision = Precision.Read(section, recording, values);
        return precision.Fault(points) is { } fault
            ? throw section.Need("max_replicates", "[precision]").Refuse(fault)
            : precision;
    }

    /// <summary>A seed is any 64-bit integer, and must not pass through a double.</summary>
    public static long? Seed(Entry? entry) =>
        entry?.Value as long? ?? (long?)entry?.AsNumber(Bounds.Count(-9e15, 9e15));

    public static Section Table(Section top, string name, string[] keys) =>
        top[name]?.AsSection().Allow($"in [{name}]", keys) ?? new(top.Origin);

    private static List<Row> ReadRows(Section top, int replicates, ValueReader values)
    {
        var rowKeys = CampaignKeys.Row(values.Declared);
        var rows = (top["points"], top["points_file"]) switch
        {
            ({ } points, { } file) => throw file.Refuse(
                $"takes the place of [[points]], which line {points.Origin.Line} has too. Keep one of them."
            ),
            ({ Value: Section } points, _) => throw points.Refuse("rows take double brackets: [[points]]."),
            ({ } points, _) => points.AsList().Select(row => row.AsSection().Allow("in [[points]]", rowKeys)),
            (_, { } file) => SheetReader.Read(values.Open(file), SheetColumns.OfPoints(values.Declared)),
            _ => [new Section(top.Origin)],
        };
        List<Row> read = [.. rows.Select(row => Row.Read(row, replicates, values))];
        return read.Count == 0 && (top["points"] ?? top["points_file"]) is { } source
            ? throw source.Refuse("has no rows.")
            : read;
    }

    public static Scales ReadScales(Section units)
    {
        double Scale(string key, Unit unit, double otherwise) =>
            units[key] switch
            {
                null => otherwise,
                { Value: string } entry => Quantity.Number(
                    entry,
                    unit,
                    Bounds.Above(1e-9) with
                    {
                        Limit = 1e9,
                    },
                    new(1, 1)
                ),
                var entry => throw entry.Refuse($"needs its unit, as in \"20 {Scales.Name(unit)}\"."),
            };
        return new(
            Scale("length", Unit.Length, Scales.Default.Micrometres),
            Scale("time", Unit.Time, Scales.Default.Minutes)
        );
    }

    private static Recording ReadRecording(Section output)
    {
        static int Count(Entry? entry) =>
            entry?.Value switch
            {
                null => 0,
                string text when Spelling.Normal(text) == "all" => Recording.All,
                long or double => (int)entry.AsNumber(Bounds.Count(0, Limits.ReplicatesPerPoint)),
                _ => throw entry.Refuse($"must be a number of replicates or \"all\", not {entry.Described}."),
            };
        string[] known = [.. Tables.Analyses.Select(analysis => analysis.Table.Name)];
        var analyses = output["analyses"]?.AsList().Select(name => name.AsChoice(known)) ?? [];
        return new(
            Count(output["tracks"]),
            Count(output["cells"]),
            [.. analyses.Distinct().Order(StringComparer.Ordinal)]
        );
    }
}
