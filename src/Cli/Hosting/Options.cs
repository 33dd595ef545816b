using System.Globalization;
using Chemotaxis.Coordinator;
using Chemotaxis.Protocol;

namespace Chemotaxis.Cli;

/// <summary>The arguments and options that several commands share.</summary>
internal static class Options
{
    public const string JournalVariable = "CHEMOTAXIS_JOURNAL";
    public const int MostThreads = 4096;

    public static readonly Argument<string> Campaign = new("CAMPAIGN") { Description = "A campaign file, in TOML" };
    public static readonly Argument<string> Folder = new("DIR") { Description = "A results folder" };

    public static readonly Option<bool> Json = new("--json")
    {
        Description = "Print one JSON object instead of tables",
    };
    public static readonly Option<bool> Verbose = new("--verbose")
    {
        Description = "Show Akka's log, and where an error arose",
    };
    public static readonly Option<bool> LabUnits = new("--lab-units")
    {
        Description = "Use micrometres, minutes and degrees instead of model units",
    };

    public static readonly Option<bool> All = new("--all")
    {
        Description = "Include the points of earlier campaigns in this folder",
    };

    public static readonly Option<string?> Journal = new("--journal")
    {
        Description = $"Keep the journal in PostgreSQL instead of SQLite [default: ${JournalVariable}]",
        HelpName = "POSTGRES",
    };

    public static Option<string> Text(string name, string placeholder, string description, bool required = false)
    {
        var option = new Option<string>(name)
        {
            Description = description,
            HelpName = placeholder,
            Required = required,
        };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: "" or ['-', '-', ..] }])
                result.AddError($"{name} needs a {placeholder} after it.");
        });
        return option;
    }

    public static Option<string> Host(string name, string description)
    {
        var option = Text(name, "HOST", description);
        option.Validators.Add(result =>
        {
            if (
                result.Tokens is [var host]
                && (!Endpoint.IsHost(host.Value) || new Endpoint(host.Value, 0).IsEveryInterface)
            )
                result.AddError(
                    $"{name} must be a host name or address that other machines can reach, without a port."
                );
        });
        return option;
    }

    public static Option<double?> Number(string name, string placeholder, string description, Bounds bounds) =>
        new(name)
        {
            Description = description,
            HelpName = placeholder,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                var fault = double.TryParse(
                    result.Tokens[0].Value,
                    NumberStyles.Float,
                    CultureInfo.InvariantCulture,
                    out var number
                )
                    ? bounds.Fault(number)
                    : "must be a number";
                if (fault is not null)
                    result.AddError($"{name} {result.Tokens[0].Value} {fault}.");
                return number;
            },
        };

    public static Option<double?> Threads(int fewest, string description) =>
        Number("--threads", "N", $"{description} [default: one for each core]", Bounds.Count(fewest, MostThreads));

    public static int ThreadsIn(ParseResult parsed, Option<double?> option) =>
        (int?)parsed.GetValue(option) ?? Environment.ProcessorCount;

    public static Endpoint EndpointOf(string listen) =>
        Endpoint.Parse(listen)
        ?? throw new BadInputException($"--listen {listen} must be HOST:PORT, for example 0.0.0.0:7700.");

    public static ResultsFolder FolderIn(ParseResult parsed) => new(parsed.GetRequiredValue(Folder));

    public static PostgresStore? PostgresIn(ParseResult parsed) =>
        (parsed.GetValue(Journal) ?? Environment.GetEnvironmentVariable(JournalVariable)) is { Length: > 0 } text
            ? new(text)
            : null;

    public static RunLog LogIn(ParseResult parsed) => new(Screen.Log, parsed.GetValue(Verbose));
}
