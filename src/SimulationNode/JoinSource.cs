using System.Security.Cryptography;
using Chemotaxis.Protocol.Wire;

namespace Chemotaxis.SimulationNode;

/// <summary>
/// Reads the join file anew each time, since a restarted coordinator or a standby may have changed it.
/// </summary>
/// <param name="path">A results folder, or a copy of its join file.</param>
internal sealed class JoinSource(string path)
{
    public string File =>
        System.IO.File.Exists(path) || (!Directory.Exists(path) && Path.GetExtension(path) == ".json")
            ? path
            : Path.Combine(path, "state", "join.json");

    public JoinFiles ReadBoth() => Read() is { } copy ? new(copy, Original(copy)) : new(null, null);

    /// <summary>Null while there is no file yet, or it is still being copied.</summary>
    private JoinFile? Read()
    {
        if (Content(File) is not { Length: > 0 } content)
            return null;
        var join = JoinFile.Parse(content);
        if (join is null && DateTime.UtcNow - System.IO.File.GetLastWriteTimeUtc(File) < TimeSpan.FromSeconds(3))
            return null;
        if (join is null || !Endpoint.IsHost(join.Host) || join.Port is < 1 or > ushort.MaxValue)
            throw new BadInputException(
                $"{File} is not a whole join file. Copy state/join.json from the results folder again."
            );
        if (Compatibility.Fault(Compatibility.Own, (join.ProtocolVersion, join.NumericsVersion)) is { } fault)
            throw new RunFailedException(fault);
        return join;
    }

    /// <summary>
    /// The coordinator's own file, if it can be seen from here and has the same keys. A copy does not learn that the
    /// campaign is done.
    /// </summary>
    private static JoinFile? Original(JoinFile copy)
    {
        try
        {
            return
                Content(copy.Original) is { } content
                && JoinFile.Parse(content) is { } original
                && original.Authority.SequenceEqual(copy.Authority)
                ? original
                : null;
        }
        catch (Exception fault) when (fault is UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }

    public static bool IsMarkedDone(JoinFile copy) => Original(copy) is { Finished: true };

    public Identity IdentityOf(JoinFile join)
    {
        try
        {
            var identity = new Identity(join.Authority, join.NodeKey);
            if (identity.Trusts(identity.Certificate))
                return identity;
        }
        catch (CryptographicException)
        {
            // Refused below, like keys that do not belong together.
        }
        throw new BadInputException(
            $"The keys in {File} are damaged, or this machine's clock is years off. "
                + "Copy state/join.json from the results folder again."
        );
    }

    private static byte[]? Content(string file)
    {
        try
        {
            using var stream = new BinaryReader(System.IO.File.OpenRead(file));
            return stream.ReadBytes(JoinFile.MostBytes);
        }
        catch (IOException)
        {
            return null;
        }
    }
}
