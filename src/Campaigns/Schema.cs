using System.Text.Encodings.Web;
using System.Text.Json.Nodes;

namespace Chemotaxis.Campaigns;

/// <summary>
/// A JSON Schema for campaign files, made from the parameter declarations. Editors use it to complete and check keys.
/// </summary>
internal static class Schema
{
    public const string FileName = "campaign.schema.json";

    public static string Text()
    {
        var schema = Table(
            "A chemotaxis campaign",
            [
                ("seed", Typed("integer", "The seed of every random stream; 1 by default")),
                (
                    "replicates",
                    Number(
                        Limits.Replicates,
                        $"Trajectories for each point; {CampaignReader.DefaultReplicates} by default"
                    )
                ),
                (
                    "points_file",
                    Typed("string", "A CSV or Parquet file with one row for each point, instead of [[points]]")
                ),
                ("where", Typed("string", "A test of the parameters; the points for which it is false are left out")),
                ("parameters", Named("Parameters of your own, with their defaults", Number(Bounds.Any, "Its default"))),
                (
                    "derived",
                    Named(
                        "Parameters that follow from others",
                        Any(
                            "An expression of parameters",
                            Typed("string", "Such as \"20 / tau\""),
                            Number(Bounds.Any, "A number")
                        )
                    )
                ),
                (
                    "observables",
                    Named("Numbers to average over the cells", Typed("string", "An expression for each cell"))
                ),
                ("model", Table("What all points have in common", Each(Value))),
                (
                    "points",
                    List(
                        Table(
                            "One point",
                            [
                                .. Each(Value),
                                ("replicates", Number(Limits.Replicates, "Trajectories for this row")),
                                ("label", Typed("string", "A name for tables and plots")),
                            ]
                        )
                    )
                ),
                (
                    "sweep",
                    Table(
                        "A grid: every combination is a point",
                        [.. Each(Swept), ("zip", Table("Keys that vary together", Each(Swept)))]
                    )
                ),
                (
                    "design",
                    Table(
                        "Points spread over a box",
                        [
                            ("method", Choice(DesignReader.Methods, "How they are spread")),
                            ("count", Number(Bounds.Count(1, Limits.Points), "How many")),
                            ("seed", Typed("integer", "The campaign's seed by default")),
                            (
                                "ranges",
                                Table(
                                    "The box",
                                    Parameters
                                        .BuiltIn.Where(parameter => parameter.IsNumber)
                                        .Select(parameter =>
                                            (
                                                parameter.Name,
                                                Any(parameter.Meaning, Pair(Value(parameter)), Range(parameter))
                                            )
                                        )
                                )
                            ),
                        ],
                        "method",
                        "count",
                        "ranges"
                    )
                ),
                (
                    "precision",
                    Table(
                        "Add replicates until these standard errors are met",
                        [
                            .. Statistic.BuiltIn.Select(statistic =>
                                (
                                    statistic.ErrorName,
                                    Measure(
                                        Bounds.Positive,
                                        statistic.Unit,
                                        $"{statistic.Meaning}: the standard error to reach"
                                    )
                                )
                            ),
                            ("max_replicates", Number(Limits.Replicates, "Where a point stops in any case")),
                        ],
                        "max_replicates"
                    )
                ),
                (
                    "output",
                    Table(
                        "What to store beside one row for each trajectory",
                        [
                            ("tracks", Replicates("Store the centre's track for this many replicates of each point")),
                            ("cells", Replicates("The same, for every cell")),
                            (
                                "analyses",
                                List(
                                    Choice(
                                        Tables.Analyses.Select(analysis => analysis.Table.Name),
                                        "A table that is reduced on the nodes"
                                    )
                                )
                            ),
                        ]
                    )
                ),
                (
                    "units",
                    Table(
                        "The scales for values in laboratory units",
                        [
                            ("length", Typed("string", "A cell's diameter; \"20 um\" by default")),
                            ("time", Typed("string", "\"20 min\" by default")),
                        ]
                    )
                ),
            ]
        );
        // The names of a campaign's own parameters and observables cannot be listed here, so with those any key may be
        // right.
        schema["if"] = new JsonObject
        {
            ["anyOf"] = new JsonArray([
                .. ((string[])["parameters", "derived", "observables"]).Select(key => new JsonObject
                {
                    ["required"] = Strings([key]),
                }),
            ]),
        };
        schema["else"] = OnlyBuiltInKeys();
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema["definitions"] = new JsonObject(
            Parameters.BuiltIn.Select(parameter =>
                KeyValuePair.Create<string, JsonNode?>(parameter.Name, Definition(parameter))
            )
        );
        return schema.ToJsonString(
                new()
                {
                    WriteIndented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            ) + "\n";
    }

    private static JsonObject OnlyBuiltInKeys()
    {
        static JsonObject Among(IEnumerable<string> keys) =>
            new() { ["propertyNames"] = new JsonObject { ["enum"] = Strings(keys) } };
        static JsonObject Within(string key, JsonObject inner) =>
            new() { ["properties"] = new JsonObject { [key] = inner } };
        var builtIn = ParameterSet.BuiltIn;
        JsonNode[] rules =
        [
            Within("model", Among(CampaignKeys.Model(builtIn))),
            Within("points", new() { ["items"] = Among(CampaignKeys.Row(builtIn)) }),
            Within("sweep", Among(CampaignKeys.Sweep(builtIn))),
            Within("sweep", Within("zip", Among(CampaignKeys.Model(builtIn)))),
            Within("design", Within("ranges", Among(builtIn.NumberNames))),
            Within("precision", Among(CampaignKeys.Precision(Recording.Nothing))),
        ];
        return new() { ["allOf"] = new JsonArray(rules) };
    }

    private static JsonObject Named(string description, JsonObject each)
    {
        var schema = Typed("object", description);
        schema["additionalProperties"] = each;
        return schema;
    }

    private static JsonObject Definition(Parameter parameter) =>
        parameter switch
        {
            { IsShape: true } => Any(
                parameter.Meaning,
                Choice(Shape.Names, "A built-in shape"),
                Typed("string", "A file of x, y coordinates"),
                List(Pair(Measure(Bounds.Any, Unit.Length, "A coordinate")))
            ),
            { IsEquations: true } => Typed("string", parameter.Meaning),
            { IsNumber: false } => Choice(parameter.Choices, parameter.Meaning),
            _ when ValueReader.CanBeNone(parameter) => Any(
                parameter.Meaning,
                Measure(parameter.Bounds, parameter.Unit, parameter.Meaning),
                Choice(["none"], "Unset")
            ),
            _ => Measure(parameter.Bounds, parameter.Unit, parameter.Meaning),
        };

    private static IEnumerable<(string, JsonObject)> Each(Func<Parameter, JsonObject> schema) =>
        Parameters.BuiltIn.Select(parameter => (parameter.Name, schema(parameter)));

    private static JsonObject Value(Parameter parameter) => new() { ["$ref"] = $"#/definitions/{parameter.Name}" };

    private static JsonObject Swept(Parameter parameter) =>
        parameter.IsNumber
            ? Any(parameter.Meaning, Value(parameter), List(Value(parameter)), Range(parameter))
            : Any(parameter.Meaning, Value(parameter), List(Value(parameter)));

    private static JsonObject Range(Parameter parameter) =>
        Table(
            "Both ends are included",
            [
                ("from", Value(parameter)),
                ("to", Value(parameter)),
                ("step", Measure(Bounds.Any, parameter.Unit, "The difference between values")),
                ("count", Number(Bounds.Count(1, Limits.Points), "The number of values")),
                ("scale", Choice(Interval.ScaleNames, "linear by default")),
            ],
            "from",
            "to"
        );

    private static JsonObject Replicates(string description) =>
        Any(description, Number(Bounds.Count(0, Limits.ReplicatesPerPoint), description), Choice(["all"], description));

    private static JsonObject Measure(Bounds bounds, Unit unit, string description)
    {
        var schema = Number(
            bounds,
            unit == Unit.None ? description : $"{description} ({unit.Name}; or text such as \"2 {Scales.Name(unit)}\")"
        );
        if (unit != Unit.None)
        {
            schema["type"] = new JsonArray("number", "string");
            schema["pattern"] = "^\\s*[-+]?[0-9.].*[^0-9]";
        }
        return schema;
    }

    private static JsonObject Number(Bounds bounds, string description)
    {
        var schema = Typed(bounds.Whole ? "integer" : "number", description);
        if (bounds.Lowest > double.MinValue)
            schema[bounds.LowestAllowed ? "minimum" : "exclusiveMinimum"] = bounds.Lowest;
        if (bounds.Limit < double.MaxValue)
            schema["maximum"] = bounds.Limit;
        return schema;
    }

    private static JsonObject Table(
        string description,
        IEnumerable<(string Key, JsonObject Schema)> keys,
        params string[] required
    )
    {
        var schema = Typed("object", description);
        schema["properties"] = new JsonObject(
            keys.Select(key => KeyValuePair.Create<string, JsonNode?>(key.Key, key.Schema))
        );
        // Where a parameter or a standard error may stand, so may one of the campaign's own.
        schema["additionalProperties"] = keys.Any(key => key.Key is "beta" or "vx_se");
        if (required.Length > 0)
            schema["required"] = Strings(required);
        return schema;
    }

    private static JsonObject Typed(string type, string description) =>
        new() { ["description"] = description, ["type"] = type };

    private static JsonObject Choice(IEnumerable<string> choices, string description) =>
        new() { ["description"] = description, ["enum"] = Strings(choices) };

    private static JsonObject Any(string description, params JsonNode[] forms) =>
        new() { ["description"] = description, ["anyOf"] = new JsonArray(forms) };

    private static JsonObject List(JsonObject item) => new() { ["type"] = "array", ["items"] = item };

    private static JsonObject Pair(JsonObject item) =>
        new()
        {
            ["type"] = "array",
            ["items"] = item,
            ["minItems"] = 2,
            ["maxItems"] = 2,
        };

    private static JsonArray Strings(IEnumerable<string> texts) => [.. texts.Select(text => JsonValue.Create(text))];
}
