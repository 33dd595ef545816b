using System.Text.RegularExpressions;
using YamlDotNet.RepresentationModel;

namespace Chemotaxis.Tests;

[Collection(nameof(Processes))]
public class DeployTests : Sandbox
{
    [Fact]
    [Slow]
    public void The_local_cluster_script_runs_a_campaign()
    {
        Run("local", Make.Mixed(20)).Exits();
        Start("bash", [Repository.PathOf("deploy/local-cluster.sh"), "local.toml", "spread", "2"])
            .Exits()
            .Says("joined");
        AssertSameResults("local", "spread");
    }

    [Fact]
    [Slow]
    public void The_containers_health_check_tells_a_live_run_from_none()
    {
        var port = $"{FreePort()}";
        Child Check() => Start("bash", [Repository.PathOf("deploy/docker/healthcheck.sh"), port]);
        Check().Exits(1);
        Run("out", Make.Tiny, "--threads", "0", "--listen", "127.0.0.1:0", "--dashboard", port).Says("Dashboard");
        Check().Exits();
    }

    [Theory]
    [InlineData("--time=5", "--mem 2G --time=5")]
    [InlineData("--mem-per-cpu=1G", "--mem-per-cpu=1G")]
    public void Submit_ties_the_nodes_to_their_coordinator_and_asks_for_memory_only_once(string option, string expected)
    {
        File.WriteAllText(PathOf("sbatch"), "#!/bin/sh\necho \"$@\" >> calls\necho 41\n");
        Start("chmod", ["+x", "sbatch"]).Exits();
        File.WriteAllText(PathOf("c.toml"), Make.Tiny);
        var path = ("PATH", $"{Root}:{Environment.GetEnvironmentVariable("PATH")}");
        Start(
                "bash",
                [Repository.PathOf("deploy/slurm/submit.sh"), "c.toml", "out", "3", option],
                path,
                ("CHEMOTAXIS", ToolPath)
            )
            .Exits();
        var calls = File.ReadAllLines(PathOf("calls"));
        Assert.Contains($"chemotaxis-coordinator {expected} ", calls[0]);
        Assert.Contains(
            $"--array 1-3 --cpus-per-task 8 {expected} --job-name chemotaxis-node-41 --dependency after:41",
            calls[1]
        );
    }

    [Fact]
    public void Shell_scripts_pass_shellcheck() =>
        Start(
                Repository.Need("shellcheck"),
                [
                    .. (
                        (string[])
                            [
                                .. Repository.Files("deploy", "*.sh"),
                                .. Repository.Files("tests/Chaos", "*.sh"),
                                "deploy/slurm/job.sbatch",
                                ".ci/run",
                            ]
                    ).Select(Repository.PathOf),
                ]
            )
            .Exits();

    [Fact]
    public void The_systemd_units_are_valid_and_their_commands_parse()
    {
        foreach (var path in Repository.Files("deploy/systemd", "*.service"))
        {
            var unit = File.ReadAllText(Repository.PathOf(path));
            AssertParses(
                Regex.Match(unit, "ExecStart=(.*)").Groups[1].Value.Replace("${DASHBOARD}", "7780").Split(' ')[1..]
            );
            File.WriteAllText(PathOf("trial.service"), unit.Replace("/usr/local/bin/chemotaxis", "/bin/true"));
            Assert.DoesNotContain(
                "trial.service",
                Start(Repository.Need("systemd-analyze"), ["verify", "./trial.service"]).Exits().Error
            );
        }
    }

    [Fact]
    public void The_container_files_are_YAML_whose_commands_parse_and_whose_paths_exist()
    {
        var commands = Repository
            .Files("deploy", "*.yaml")
            .SelectMany(path =>
            {
                var yaml = new YamlStream();
                yaml.Load(new StringReader(File.ReadAllText(Repository.PathOf(path))));
                return yaml
                    .Documents.SelectMany(document => document.AllNodes)
                    .OfType<YamlSequenceNode>()
                    .Where(list => list.Children is [YamlScalarNode { Value: "run" or "node" }, ..]);
            })
            .ToList();
        Assert.Equal(4, commands.Count);
        Assert.All(commands, command => AssertParses([.. command.Children.Select(word => word.ToString())]));
        Assert.All(
            Regex.Matches(File.ReadAllText(Repository.PathOf("deploy/docker/Dockerfile")), @"(?:deploy|src)/\S+"),
            path => Assert.True(Path.Exists(Repository.PathOf(path.Value)))
        );
    }

    internal static void AssertParses(string[] arguments) =>
        Assert.Empty(Cli.ToolCommand.Create().Parse(arguments).Errors);
}
