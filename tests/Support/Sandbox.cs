using System.Net;
using System.Net.Sockets;

namespace Chemotaxis.Tests;

/// <summary>
/// A scratch folder, with a space and an accent in its name, and the processes that a test starts there.
/// </summary>
public abstract class Sandbox : IDisposable
{
    /// <summary>A published build starts twice as fast, so <c>.ci/run</c> names one.</summary>
    internal static readonly string ToolPath = Environment.GetEnvironmentVariable("CHEMOTAXIS")
        ?? Path.Combine(AppContext.BaseDirectory, "chemotaxis");

    private readonly List<Child> children = [];

    internal string Root { get; } = Directory.CreateTempSubdirectory("chémo taxis ").FullName;

    public virtual void Dispose()
    {
        children.ForEach(child => child.Dispose());
        Directory.Delete(Root, recursive: true);
        GC.SuppressFinalize(this);
    }

    internal static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    internal string PathOf(string name) => Path.Combine(Root, name);

    internal ResultsFolder Folder(string name) => new(PathOf(name));

    internal Child Start(string program, string[] arguments, params (string, string)[] environment)
    {
        children.Add(new(program, arguments, Root, environment));
        return children[^1];
    }

    internal Child Tool(params string[] arguments) => Start(ToolPath, arguments);

    /// <summary>Writes the campaign, and returns the arguments that run it into the folder of this name.</summary>
    internal string[] RunArguments(string name, string campaign, params string[] options)
    {
        File.WriteAllText(PathOf($"{name}.toml"), campaign);
        return ["run", $"{name}.toml", "--out", name, "--json", .. options];
    }

    internal Child Run(string name, string campaign, params string[] options) =>
        Tool(RunArguments(name, campaign, options));

    internal void WaitFor(string name, Func<RunStatus, bool> condition) =>
        Wait.Until(
            () => RunStatus.Read(Folder(name)) is { } status && condition(status),
            () => $"{RunStatus.Read(Folder(name))?.ToJson()} {string.Concat(children.Select(child => child.Error))}"
        );

    internal void AssertSameResults(string expected, string actual) =>
        Assert.Equal(Duck.Digest(PathOf(expected)), Duck.Digest(PathOf(actual)));

    internal void CopyFolder(string from, string to)
    {
        foreach (var file in Directory.GetFiles(PathOf(from), "*", SearchOption.AllDirectories))
        {
            var target = Path.Combine(PathOf(to), Path.GetRelativePath(PathOf(from), file));
            Directory.CreateDirectory(Path.GetDirectoryName(target));
            File.Copy(file, target);
        }
    }
}

/// <summary>
/// Tests that kill, freeze or connect processes take turns: two cores cannot keep many heartbeats going.
/// </summary>
[CollectionDefinition(nameof(Processes))]
public sealed class Processes;

/// <summary>
/// Tests that run one command after another take turns too, beside those. Each mostly keeps one core busy.
/// </summary>
[CollectionDefinition(nameof(Commands))]
public sealed class Commands;
