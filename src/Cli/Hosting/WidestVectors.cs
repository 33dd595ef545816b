using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace Chemotaxis.Cli;

/// <summary>
/// The runtime keeps <see cref="Vector{T}"/> at 256 bits unless an environment variable, which it reads only as it
/// starts, allows more. So on a Linux machine with fast 512-bit vectors, the commands that compute set it and start
/// over.
/// </summary>
internal static partial class WidestVectors
{
    private const string Variable = "DOTNET_MaxVectorTBitWidth";

    /// <summary>
    /// Replaces this process, keeping its id. It returns if there is nothing to gain, or if that fails.
    /// </summary>
    public static void Relaunch()
    {
        if (
            !OperatingSystem.IsLinux()
            || !Vector512.IsHardwareAccelerated
            || Environment.GetEnvironmentVariable(Variable) is not null
            || Environment.ProcessPath is not { } program
            || !File.Exists("/proc/self/cmdline")
        )
        {
            return;
        }
        var words = Encoding.UTF8.GetString(File.ReadAllBytes("/proc/self/cmdline")).Split('\0')[..^1];
        if (SetVariable(Variable, "512", overwrite: 1) == 0)
            _ = Execute(program, [.. words, null]);
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetVariable(string name, string value, int overwrite);

    [LibraryImport("libc", EntryPoint = "execv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Execute(string program, string?[] words);
}
