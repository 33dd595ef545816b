using System.Text.Json;
using System.Text.Json.Serialization;

namespace Chemotaxis.Protocol;

/// <summary>
/// All that a node needs to find and enter a campaign: <c>state/join.json</c>. Whoever can read it can join.
/// </summary>
/// <param name="Original">
/// Where the coordinator keeps this file. A node that can see it there follows its changes.
/// </param>
internal sealed record JoinFile(
    string Host,
    int Port,
    int ProtocolVersion,
    int NumericsVersion,
    bool Finished,
    string Original,
    byte[] Authority,
    byte[] NodeKey
)
{
    public const int MostBytes = 1 << 16;

    [JsonIgnore]
    public Endpoint Coordinator => new(Host, Port);

    /// <summary>Null if the content is not a join file.</summary>
    public static JoinFile? Parse(byte[] content)
    {
        try
        {
            return JsonSerializer.Deserialize(
                content.AsSpan(content.AsSpan().StartsWith("\uFEFF"u8) ? 3 : 0),
                ProtocolJson.Default.JoinFile
            );
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, ProtocolJson.Default.JoinFile);

    /// <summary>A record would print its keys.</summary>
    public override string ToString() => $"{Coordinator}";
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    WriteIndented = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(JoinFile))]
[JsonSerializable(typeof(FolderKeys))]
internal sealed partial class ProtocolJson : JsonSerializerContext;
