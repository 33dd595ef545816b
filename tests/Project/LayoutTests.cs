using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Chemotaxis.Tests;

public class LayoutTests
{
    [Fact]
    public void Projects_depend_on_each_other_as_the_manual_says()
    {
        var documented = Regex
            .Matches(File.ReadAllText(Repository.PathOf("docs/architecture.md")), @"(?m)^\| (\w+) \|[^|]+\|([^|]*)\|$")
            .Select(row => $"{row.Groups[1]}: {row.Groups[2].Value.Trim()}");
        var actual = Repository
            .Files("src", "*.csproj")
            .Select(path =>
                $"{Path.GetFileNameWithoutExtension(path)}: "
                + string.Join(
                    ", ",
                    XElement
                        .Load(Repository.PathOf(path))
                        .Descendants("ProjectReference")
                        .Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include").Value))
                        .Order()
                )
            );
        Assert.Equal(documented.Order(), actual.Order());
    }

    [Theory]
    [InlineData("Model", "Akka|Parquet|System.IO.File|System.Net|System.Console")]
    [InlineData("Campaigns", "Akka|System.Net|System.Console")]
    [InlineData("Results", "Akka|System.Net")]
    [InlineData("Experiments", "Akka|System.Net|System.Console")]
    [InlineData("Report", "Akka")]
    public void Inner_projects_know_nothing_of_the_outer_world(string project, string forbidden) =>
        Assert.All(Assembly.Load($"Chemotaxis.{project}").GetReferencedAssemblies(), used =>
            Assert.DoesNotMatch(forbidden, used.Name)
        );

    [Theory]
    [InlineData("src/Equations")]
    [InlineData("src/Model")]
    [InlineData("src/Work")]
    [InlineData("src/Campaigns")]
    [InlineData("src/Coordinator/Scheduling")]
    public void Pure_code_touches_no_file_clock_or_platform_function(string folder)
    {
        const string files = @"(?<![.\w])(File|Directory)\.[A-Z]\w+\(|FileStream",
            clocks = @"DateTime\.|Stopwatch|TickCount";
        const string functions = @"\bMath\.(Sin|Cos|Exp|Log|Atan2)\(|Estimate\(Wide|MultiplyAddEstimate";
        Assert.All(Repository.Files(folder, "*.cs"), path =>
            Assert.DoesNotMatch($"{files}|{clocks}|{functions}", File.ReadAllText(Repository.PathOf(path)))
        );
    }

    [Fact]
    public void Only_the_model_has_public_types() =>
        Assert.All(
            (string[])
                [
                    "Equations",
                    "Work",
                    "Campaigns",
                    "Results",
                    "Protocol",
                    "Coordinator",
                    "SimulationNode",
                    "Experiments",
                    "Report",
                ],
            project => Assert.Empty(Assembly.Load($"Chemotaxis.{project}").GetExportedTypes())
        );
}
