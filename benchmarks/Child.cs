using System.Diagnostics;

namespace Chemotaxis.Benchmarks;

/// <summary>Runs other programs, and measures them with GNU time.</summary>
internal static class Child
{
    public static readonly string Scratch = Directory.CreateTempSubdirectory("chemotaxis-benchmarks").FullName;

    public static string Baseline(string name) => Path.Combine(AppContext.BaseDirectory, "baselines", name);

    /// <summary>Standard output; null if the program is missing or fails.</summary>
    public static string? Output(string program, params string[] arguments)
    {
        try
        {
            using var child = Process.Start(
                new ProcessStartInfo(program, arguments)
                {
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                    WorkingDirectory = Scratch,
                }
            );
            _ = child?.StandardError.ReadToEndAsync();
            var output = child?.StandardOutput.ReadToEnd();
            child?.WaitForExit();
            return child?.ExitCode == 0 ? output : null;
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return null;
        }
    }

    /// <summary>One call of the tool: the one named by CHEMOTAXIS, or else the one built with the benchmarks.</summary>
    public static Usage Tool(params string[] arguments)
    {
        var tool = Environment.GetEnvironmentVariable("CHEMOTAXIS")
            ?? Path.Combine(AppContext.BaseDirectory, "chemotaxis");
        var record = NewPath();
        _ = Output("/usr/bin/time", ["-f", "%e %U %S %M", "-o", record, tool, .. arguments])
            ?? throw new InvalidOperationException($"chemotaxis {arguments[0]} failed, or GNU time is missing.");
        var figures = File.ReadAllText(record).Split(' ').Select(double.Parse).ToArray();
        return new(figures[0], figures[1] + figures[2], figures[3] / 1024);
    }

    public static (Usage Usage, string Folder) Run(string campaign, params string[] options)
    {
        var folder = NewPath();
        File.WriteAllText(folder + ".toml", campaign);
        return (Tool(["run", folder + ".toml", "--out", folder, .. options]), folder);
    }

    public static string NewPath() => Path.Combine(Scratch, Guid.NewGuid().ToString("N"));

    public sealed record Usage(double Wall, double Cpu, double Megabytes);
}
