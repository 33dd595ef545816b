using System.Text.Json;
using System.Text.Json.Nodes;
using Chemotaxis.Campaigns;

namespace Chemotaxis.Cli;

internal static class TheoryCommand
{
    /// <summary>The theory knows neither forces nor time steps.</summary>
    private static readonly Parameter[] Unused =
    [
        Parameters.Spacing,
        Parameters.Repulsion,
        Parameters.Adhesion,
        Parameters.WarrenA,
        Parameters.WarrenB,
        Parameters.Duration,
        Parameters.BurnIn,
        Parameters.SampleEvery,
        Parameters.Integrator,
        Parameters.Dt,
        Parameters.Equations,
        Parameters.Arithmetic,
    ];

    private static readonly Dictionary<Parameter, Option<string>> Settings = Parameters
        .BuiltIn.Except(Unused)
        .ToDictionary(parameter => parameter, OptionFor);

    /// <summary>It is there to be refused with a reason, since every other key of a point is an option.</summary>
    private static readonly Option<string> Equations = new("--equations") { Hidden = true };

    public static Command Create()
    {
        var command = new Command(
            "theory",
            "What the theory of rigid clusters expects of a shape; not for typed equations"
        )
        {
            Options.Json,
            Equations,
        };
        foreach (var option in Settings.Values)
            command.Add(option);
        command.SetAction(Print);
        return command.WithExample(
            "chemotaxis theory --cells 19 --gradient 0.05",
            "chemotaxis theory --shape trapezoid --json"
        );
    }

    private static Option<string> OptionFor(Parameter parameter)
    {
        var name = "--" + parameter.Name.Replace('_', '-');
        return parameter.IsShape
            ? Options.Text(
                name,
                "NAME_OR_FILE",
                $"A file of x, y coordinates, or one of {string.Join(", ", Shape.Names)}"
            )
            : Options.Text(name, parameter.IsNumber ? "X" : string.Join('|', parameter.Choices), parameter.Meaning);
    }

    private static void Print(ParseResult parsed)
    {
        if (parsed.GetValue(Equations) is not (null or "none"))
            throw new BadInputException(
                "The theory covers only the built-in model, and not typed equations. Run them as a campaign."
            );
        var given = Settings
            .Where(setting => parsed.GetValue(setting.Value) is not null)
            .Select(setting => (setting.Key, setting.Value.Name, parsed.GetRequiredValue(setting.Value)));
        var point = CommandLinePoint.Read(given, CampaignFiles.Beside(""));
        if (PointRules.WarningOfShape(point) is { } warning)
            Screen.Log($"warning: {warning}");
        var over = point.Value(Parameters.Angle) is null ? "over all orientations" : "in this orientation";
        var (cluster, mobility, velocity, average, angularVelocity, stableAngle) = ShapeTheory.Of(point);
        (string Key, JsonNode? Value, string Meaning)[] rows =
        [
            ("shape", point.Shape?.Name, "the starting shape, if not the one that cells gives"),
            (
                "cells",
                point.Cells,
                cluster is null && point.Cells > 1 ? "the outer layer is drawn at random, so these are means" : ""
            ),
            (
                "mobility",
                new JsonArray(new JsonArray(mobility.Xx, mobility.Xy), new JsonArray(mobility.Xy, mobility.Yy)),
                "the matrix M, in this orientation"
            ),
            ("mean_mobility", mobility.Mean, "its mean over orientations"),
            ("velocity", new JsonArray(velocity.X, velocity.Y), "the mean velocity at the origin, in this orientation"),
            ("vx", average?.Velocity.X, $"the mean velocity along the gradient, {over}"),
            ("ci", average?.ChemotacticIndex, $"the chemotactic index, {over}"),
            (
                "rotation_vector",
                cluster is null ? null : new JsonArray(cluster.Rotation.X, cluster.Rotation.Y),
                "A, in this orientation"
            ),
            ("angular_velocity", angularVelocity, "beta tau A . grad S"),
            ("stable_angle", stableAngle, "the angle at which it comes to rest, in radians"),
        ];
        if (parsed.GetValue(Options.Json))
            Console.WriteLine(
                new JsonObject(rows.Select(row => KeyValuePair.Create(row.Key, row.Value))).ToJsonString()
            );
        else
            foreach (var (key, value, meaning) in rows)
                Console.WriteLine($"{key,-17} {Show(value),-34} {meaning}".TrimEnd());
    }

    private static string Show(JsonNode? value) =>
        value switch
        {
            null => "none",
            JsonArray list => $"({string.Join(", ", list.Select(Show))})",
            _ when value.GetValueKind() == JsonValueKind.Number => Readable.Value(double.Parse(value.ToJsonString())),
            _ => value.ToString(),
        };
}
