using System.ComponentModel;
using System.Diagnostics;

namespace Chemotaxis.Cli;

/// <summary>Submits the tool's own batch script, which is <c>deploy/slurm/job.sbatch</c>.</summary>
/// <param name="userOptions">They come after ours, and so override them.</param>
internal sealed class Slurm(string[] userOptions) : IDisposable
{
    /// <summary>The batch script looks for a coordinator's nodes under this name, followed by its job id.</summary>
    private const string NodeName = "chemotaxis-node-";

    private static readonly string[] MemoryOptions = ["--mem", "--mem-per-cpu", "--mem-per-gpu"];
    private static readonly string[] MemoryVariables =
    [
        "SBATCH_MEM_PER_NODE",
        "SBATCH_MEM_PER_CPU",
        "SBATCH_MEM_PER_GPU",
    ];

    /// <summary>sbatch keeps a copy of its own.</summary>
    private readonly string script = WriteScript();

    /// <summary>Returns the job's id, followed by <c>;cluster</c> where there are several.</summary>
    public string SubmitCoordinator(double bytes, string[] command) =>
        Submit(
            ["--job-name", "chemotaxis-coordinator", .. Memory(bytes), .. userOptions],
            ["--with-nodes", .. command]
        );

    public string SubmitNodes(string coordinator, int count, int cpus, double bytes, string[] command)
    {
        var id = coordinator.Split(';')[0];
        string[] size = ["--array", $"1-{count}", "--cpus-per-task", $"{cpus}", .. Memory(bytes)];
        string[] ties = ["--job-name", NodeName + id, "--dependency", $"after:{id}"];
        try
        {
            return Submit([.. size, .. userOptions, .. ties], ["--for-coordinator", id, .. command]);
        }
        catch (BadInputException)
        {
            string[] cluster = coordinator.Split(';') is [_, var name] ? ["--clusters", name] : [];
            Call("scancel", [.. cluster, id]);
            throw;
        }
    }

    public void Dispose() => File.Delete(script);

    private static string WriteScript()
    {
        var path = Path.GetTempFileName();
        using var file = File.OpenWrite(path);
        typeof(Slurm).Assembly.GetManifestResourceStream("job.sbatch")?.CopyTo(file);
        return path;
    }

    private static string Call(string program, IEnumerable<string> arguments)
    {
        try
        {
            // What it has to say about a refusal goes straight to the user.
            using var process = Process.Start(
                new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true }
            ) ?? throw new Win32Exception();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? output.Trim().Split('\n')[^1]
                : throw new BadInputException($"{program} refused, for the reason above. Check the options after --.");
        }
        catch (Win32Exception)
        {
            throw new RunFailedException(
                $"{program} was not found. Submit from a login node of a Slurm cluster, or use `chemotaxis run`."
            );
        }
    }

    private string Submit(string[] options, string[] scriptArguments)
    {
        // Under `dotnet chemotaxis.dll` the process is dotnet, and the tool's own launcher lies beside the library.
        var tool = Path.GetFileName(Environment.ProcessPath) is null or "dotnet"
            ? Path.Combine(AppContext.BaseDirectory, "chemotaxis")
            : Environment.ProcessPath ?? "";
        return Call("sbatch", ["--parsable", .. options, script, "--tool", tool, .. scriptArguments]);
    }

    /// <summary>
    /// Twice the estimate, unless the user has asked for memory: sbatch refuses two ways of asking at once.
    /// </summary>
    private string[] Memory(double bytes)
    {
        var isGiven =
            userOptions.Any(option => MemoryOptions.Contains(option.Split('=')[0]))
            || MemoryVariables.Any(variable => Environment.GetEnvironmentVariable(variable) is not null);
        return isGiven ? [] : ["--mem", $"{Math.Max(2, Math.Ceiling(2 * bytes / (1 << 30)))}G"];
    }
}
