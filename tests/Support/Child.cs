using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace Chemotaxis.Tests;

/// <summary>A real process that a test started.</summary>
internal sealed class Child : IDisposable
{
    private readonly StringBuilder output = new(),
        error = new();
    private readonly Process process;

    public Child(
        string program,
        IEnumerable<string> arguments,
        string folder,
        IEnumerable<(string Name, string Value)> environment = null
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            RedirectStandardInput = true,
        };
        start.Environment.Remove("CHEMOTAXIS_JOURNAL");
        start.Environment["PATH"] =
            Path.GetDirectoryName(Sandbox.ToolPath) + Path.PathSeparator + start.Environment["PATH"];
        foreach (var (name, value) in environment ?? [])
            start.Environment[name] = value;
        process = Process.Start(start);
        process.StandardInput.Close();
        process.OutputDataReceived += (_, line) => Append(output, line.Data);
        process.ErrorDataReceived += (_, line) => Append(error, line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;
    public bool HasExited => process.HasExited;
    public string Output => Read(output);
    public string Error => Read(error);

    public long this[string key] => Json.GetProperty(key).GetInt64();

    public JsonElement Json => JsonDocument.Parse(Output.TrimEnd().Split('\n')[^1]).RootElement;

    /// <summary>Waits for its end, and returns its exit code.</summary>
    public int Ends(int withinSeconds = 180)
    {
        Assert.True(
            process.WaitForExit(TimeSpan.FromSeconds(withinSeconds)),
            $"Still running after {withinSeconds} s: {Error}"
        );
        process.WaitForExit();
        return process.ExitCode;
    }

    public Child Exits(int code = 0, int withinSeconds = 180)
    {
        Assert.True(Ends(withinSeconds) == code, $"Exit {process.ExitCode}, not {code}: {Error}{Output}");
        return this;
    }

    /// <summary>Ends with this code, and with a sentence that has these words.</summary>
    public Child Fails(int code, params string[] words)
    {
        Exits(code);
        Assert.All(words, word => Assert.Contains(word, Error));
        Assert.DoesNotMatch(@"(?m)^\s+at \S+\(|Unexpected", Error);
        return this;
    }

    public Child Says(string text)
    {
        Wait.Until(() => Error.Contains(text) || HasExited, () => $"\"{text}\" in: {Error}");
        // Its last lines may still be in the pipe.
        if (!Error.Contains(text))
            process.WaitForExit();
        Assert.Contains(text, Error);
        return this;
    }

    public Child Signal(string name)
    {
        using var kill = new Child("sh", ["-c", $"kill -{name} {Id}"], ".");
        kill.Exits();
        return this;
    }

    public void Kill()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit(TimeSpan.FromSeconds(30));
    }

    public void Dispose()
    {
        if (!process.HasExited)
            Kill();
        process.Dispose();
    }

    private static void Append(StringBuilder text, string line)
    {
        lock (text)
            text.Append(line is null ? "" : line + "\n");
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
            return text.ToString();
    }
}

internal static class Wait
{
    public static void Until(Func<bool> condition, Func<string> what = null)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(50))
            Assert.True(clock.Elapsed.TotalSeconds < 120, $"Waited in vain for {what?.Invoke()}");
    }
}
