namespace Chemotaxis.Campaigns;

/// <summary>The keys that each part of a campaign file takes.</summary>
internal static class CampaignKeys
{
    public static readonly string[] Top =
    [
        "seed",
        "replicates",
        "points_file",
        "model",
        "points",
        "sweep",
        "design",
        "precision",
        "output",
        "units",
        "parameters",
        "derived",
        "where",
        "observables",
    ];

    public static readonly string[] Range = ["from", "to", "step", "count", "scale"];
    public static readonly string[] Design = ["method", "count", "ranges", "seed"];
    public static readonly string[] Output = ["tracks", "cells", "analyses"];
    public static readonly string[] Units = ["length", "time"];

    public static string[] Precision(Recording recording) =>
        [.. Statistic.Of(recording).Select(statistic => Spelling.Normal(statistic.ErrorName)), "max_replicates"];

    public static string[] Model(ParameterSet declared) => [.. declared.All.Select(parameter => parameter.Key)];

    public static string[] Row(ParameterSet declared) => [.. Model(declared), "replicates", "label"];

    public static string[] Sweep(ParameterSet declared) => [.. Model(declared), "zip"];

    /// <summary>What to do about a key that is not among those allowed where it stands.</summary>
    public static string Advice(string key, IEnumerable<string> allowed) =>
        key switch
        {
            "seed" or "replicates" or "points_file" or "where" =>
                "It belongs at the top of the file, above the first [table].",
            "fit" => "A file with [fit] is run with `chemotaxis fit`.",
            "label" => "It belongs in a [[points]] row.",
            _ when ParameterSet.BuiltIn.Find(key) is not null => "It belongs under [model].",
            _ when Output.Contains(key) => "It belongs under [output].",
            _ => Spelling.Suggest(key, allowed),
        };
}
