namespace Chemotaxis.Experiments;

/// <summary>A fit file, read and validated.</summary>
/// <param name="Priors">Flat, or flat in the logarithm. They are sorted by name.</param>
/// <param name="PerRound">Simulated experiments in each round.</param>
internal sealed record FitFile(
    InputFile File,
    long Seed,
    Scales Scales,
    IReadOnlyList<Interval> Priors,
    IReadOnlyList<DataSet> DataSets,
    int Rounds,
    int PerRound,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>It belongs to the camera, and not to the model.</summary>
    public static readonly Parameter PositionError = new(
        "position_error",
        "Error of each measured coordinate",
        Unit.Length
    )
    {
        Bounds = Bounds.NotNegative with { Limit = 1e6 },
    };

    private const int MostPriors = 12,
        MostDataSets = 20;

    /// <param name="readTracks">Reads the files that an entry names.</param>
    public static FitFile Read(
        InputFile file,
        FileFinder find,
        Func<IEnumerable<string>, TrackOptions, Footage> readTracks
    )
    {
        var top = TomlReader.Read(file);
        if (top["fit"] is null)
            throw new Origin(file.Path).Refuse(
                "A fit file needs a [fit] table, with ranges and data. A campaign is run with `chemotaxis run`."
            );
        top.Allow("at the top of a fit file", "seed", "model", "parameters", "derived", "units", "fit");
        var fit = CampaignReader.Table(top, "fit", ["ranges", "data", "rounds", "simulations"]);
        var scales = CampaignReader.ReadScales(CampaignReader.Table(top, "units", CampaignKeys.Units));
        var derived = top["derived"]?.AsSection() ?? new(top.Origin);
        var declared = OwnNames.Declare(top["parameters"]?.AsSection() ?? new(top.Origin), derived, []);
        var values = new ValueReader(declared, scales, find);
        var shared = CampaignReader
            .Table(top, "model", CampaignKeys.Model(declared))
            .Entries.Select(values.Read)
            .ToList();
        var priors = ReadPriors(fit.Need("ranges", "[fit]"), values);

        var data = fit.Need("data", "[fit]");
        List<Entry> entries = data.Value is Section ? [data] : data.AsList();
        if (entries.Count is 0 or > MostDataSets)
            throw data.Refuse($"must have from 1 to {MostDataSets} data sets, each under [[fit.data]].");
        var model = new FittedModel(values, shared, new(derived, where: null, values), priors, scales);
        List<DataSet> dataSets = [.. entries.Select(entry => DataSet.Read(entry.AsSection(), model, readTracks))];

        var terms = Surrogate.TermsFor(priors.Count);
        var fewest = 2 * terms + 2 * dataSets.Sum(each => each.Summaries.Count);
        return new(
            file,
            CampaignReader.Seed(top["seed"]) ?? 1,
            scales,
            priors.ConvertAll(prior => prior.Interval),
            dataSets,
            Rounds: (int?)fit["rounds"]?.AsNumber(Bounds.Count(2, 100)) ?? 6,
            PerRound: (int?)fit["simulations"]?.AsNumber(Bounds.Count(fewest, 20_000))
                ?? Math.Max(fewest, 100 + 7 * terms),
            [.. model.Warnings(dataSets)]
        );
    }

    private static List<Prior> ReadPriors(Entry ranges, ValueReader values)
    {
        var keys = ranges
            .AsSection()
            .Allow("in the ranges", [.. CampaignKeys.Model(values.Declared), PositionError.Key])
            .Entries;
        Prior PriorOf(Entry key)
        {
            if (key.Key is "duration" or "sample_every")
                throw key.Refuse("is set by the tracks, and cannot be fitted.");
            return new(
                DesignReader.IntervalOf(
                    key,
                    key.Key == PositionError.Key ? PositionError : values.ParameterOf(key),
                    values
                ),
                key
            );
        }

        List<Prior> priors = [.. keys.OrderBy(key => key.Key, StringComparer.Ordinal).Select(PriorOf)];
        return priors.Count is > 0 and <= MostPriors
            ? priors
            : throw ranges.Refuse($"must have from 1 to {MostPriors} keys, such as beta = [0, 40].");
    }
}

/// <summary>A fitted parameter's range, and where it was written.</summary>
internal sealed record Prior(Interval Interval, Entry Key)
{
    public bool IsPositionError => Interval.Parameter == FitFile.PositionError;
}
