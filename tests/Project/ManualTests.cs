using System.Text.RegularExpressions;
using Json.Schema;

namespace Chemotaxis.Tests;

/// <summary>
/// In the manual, sh blocks are run, console blocks have their commands parsed, and toml blocks are read as campaigns.
/// </summary>
[Collection(nameof(Commands))]
public class ManualTests : Sandbox
{
    private static readonly string[] All = ["README.md", "NOTICES.md", .. Repository.Files("docs", "*.md")];

    public static TheoryData<string> PagesWithCommands => [.. All.Where(page => Blocks(page, "sh").Any())];

    [Theory, MemberData(nameof(PagesWithCommands))]
    [Slow]
    public void Its_commands_run(string page)
    {
        Directory.CreateSymbolicLink(PathOf("examples"), Repository.PathOf("examples"));
        var script = string.Concat(Blocks(page, "sh"))
            .Replace("dotnet run -c Release --project src/Cli --", "chemotaxis");
        Start("bash", ["-euo", "pipefail", "-c", script]).Exits(withinSeconds: 400);
    }

    [Fact]
    public void Commands_that_need_other_machines_at_least_parse()
    {
        var lines = All.SelectMany(page => Blocks(page, "console"))
            .SelectMany(block => block.Split('\n'))
            .Where(line => line.StartsWith("chemotaxis ", StringComparison.Ordinal))
            .ToList();
        Assert.NotEmpty(lines);
        Assert.All(lines, line => DeployTests.AssertParses(line.Split(' ')[1..]));
    }

    [Fact]
    public void Its_campaigns_and_the_shipped_ones_are_valid_and_fit_the_schema()
    {
        var schema = JsonSchema.FromText(Campaigns.Schema.Text());
        bool Fits(string text) =>
            schema
                .Evaluate(
                    System.Text.Json.JsonSerializer.SerializeToElement(
                        Tomlyn.TomlSerializer.Deserialize<Tomlyn.Model.TomlTable>(text)
                    )
                )
                .IsValid;
        var campaigns = All.SelectMany(page => Blocks(page, "toml"))
            .Concat(Templates.Names.Select(name => Templates.Text(name, withSchema: true)))
            .Concat(Repository.Files("examples", "*.toml").Select(path => File.ReadAllText(Repository.PathOf(path))))
            .Where(text => !text.Contains("[[fit.data]]"));
        Assert.All(campaigns, text =>
            Assert.True(Make.Campaign(text, ("points.csv", "cells\n2\n"u8.ToArray())).Points.Count > 0 && Fits(text))
        );
        Assert.All(
            ["[model]\ngradiant = 1", "[model]\ncells = 0", "[sweep]\npreset = [\"soft\"]", "[output]\ntracks = true"],
            text => Assert.False(Fits(text))
        );
    }

    [Fact]
    public void Its_links_lead_somewhere() =>
        Assert.All(
            All.SelectMany(page =>
                Regex
                    .Matches(File.ReadAllText(Repository.PathOf(page)), @"\]\(([^)#]*)#?([^)]*)\)")
                    .Select(link => (page, File: link.Groups[1].Value, Heading: link.Groups[2].Value))
            ),
            link =>
            {
                var target = File.ReadAllText(
                    Repository.PathOf(
                        link.File == "" ? link.page : Path.Combine(Path.GetDirectoryName(link.page), link.File)
                    )
                );
                if (link.Heading != "")
                    Assert.Contains(
                        $"# {link.Heading.Replace('-', ' ')}\n",
                        target,
                        StringComparison.OrdinalIgnoreCase
                    );
            }
        );

    [Fact]
    public void Its_table_of_parameters_follows_the_declarations()
    {
        static string Default(Parameter parameter, string preset)
        {
            var field = parameter.OnlyWhen?.Parameter == Parameters.Field ? parameter.OnlyWhen.Choices[0] : "linear";
            var point = Make.Point($"preset={preset} field={field}");
            return parameter.OnlyWhen?.HoldsFor(point) == false
                ? "not used"
                : Parameter.Show(point.Value(parameter) ?? "");
        }
        static string Choices(Parameter parameter) =>
            parameter.Choices.Count == 0
                ? ""
                : $": {string.Join(", ", parameter.Choices.Select(choice => $"`{choice}`"))}";
        AssertGenerated(
            "docs/campaigns.md",
            [
                "| Key | Meaning | Unit | Rigid | Nonrigid |",
                "|---|---|---|---|---|",
                .. Parameters.BuiltIn.Select(parameter =>
                    $"| `{parameter}` | {parameter.Meaning}{Choices(parameter)} "
                    + $"| {parameter.Unit.Name} | {Default(parameter, "rigid")} | {Default(parameter, "nonrigid")} |"
                ),
            ]
        );
    }

    [Fact]
    public void Its_tables_of_columns_follow_the_declarations() =>
        AssertGenerated(
            "docs/results.md",
            Tables
                .All.OrderBy(table => table != Tables.Trajectories)
                .SelectMany(
                    IEnumerable<string> (table) =>
                        [
                            "",
                            $"### {table}",
                            "",
                            $"One row for each {table.RowPer}.",
                            "",
                            "| Column | Meaning | Unit |",
                            "|---|---|---|",
                            .. table
                                .Columns.Skip(1)
                                .Select(column =>
                                    $"| `{column.Name}` | {column.Meaning.Replace("|", "\\|")} | {column.Unit.Name} |"
                                ),
                        ]
                )
        );

    private static IEnumerable<string> Blocks(string page, string language) =>
        Regex
            .Matches(
                File.ReadAllText(Repository.PathOf(page)),
                $"^```{language}\n(.*?)^```",
                RegexOptions.Singleline | RegexOptions.Multiline
            )
            .Select(block => block.Groups[1].Value);

    private static void AssertGenerated(string page, IEnumerable<string> lines)
    {
        var text = File.ReadAllText(Repository.PathOf(page));
        var expected = Regex.Replace(
            text,
            "(?<=<!-- generated: [a-z]+ -->\n).*(?=<!-- end -->)",
            _ => string.Join('\n', lines) + "\n",
            RegexOptions.Singleline
        );
        Assert.Contains("<!-- generated: ", text);
        if (Environment.GetEnvironmentVariable("UPDATE_DOCS") is null)
            Assert.Equal(expected, text);
        else
            File.WriteAllText(Repository.PathOf(page), expected);
    }
}
