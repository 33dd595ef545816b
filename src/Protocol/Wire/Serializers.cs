using System.Runtime.Serialization;
using Akka.Serialization;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Chemotaxis.Protocol.Wire;

/// <summary>
/// Serializes a fixed list of protobuf types. A manifest is a type's short name and a version, never a name to load.
/// </summary>
internal abstract class ListedSerializer(ExtendedActorSystem system, params MessageDescriptor[] types)
    : SerializerWithStringManifest(system)
{
    private readonly Dictionary<string, MessageParser> parsers = types.ToDictionary(ManifestOf, type => type.Parser);

    /// <summary>The configuration that puts this serializer in charge of these types.</summary>
    public static string Binding<TSerializer>(MessageDescriptor[] types) =>
        $$"""
            akka.actor.serializers.listed = {{Hocon.TypeName<TSerializer>()}}
            akka.actor.serialization-bindings {
              {{string.Join('\n', types.Select(type => $"{Hocon.TypeName(type.ClrType)} = listed"))}}
            }
            """;

    public override string Manifest(object o) => ManifestOf(((IMessage)o).Descriptor);

    public override byte[] ToBinary(object obj) => ((IMessage)obj).ToByteArray();

    public override object FromBinary(byte[] bytes, string manifest) =>
        parsers.TryGetValue(manifest, out var parser)
            ? parser.ParseFrom(bytes)
            : throw new SerializationException("The message is of an unknown kind or version.");

    public static string ManifestOf(MessageDescriptor type) => $"{type.Name}/1";
}

internal sealed class WireSerializer(ExtendedActorSystem system) : ListedSerializer(system, Types)
{
    public static readonly MessageDescriptor[] Types =
    [
        Hello.Descriptor,
        Welcome.Descriptor,
        Refusal.Descriptor,
        Packet.Descriptor,
        Ack.Descriptor,
        Farewell.Descriptor,
    ];

    public override int Identifier => 7301;
}

/// <summary>
/// Stands in for each of Akka's serializers that would build objects from type names, on receipt as well as on sending.
/// </summary>
internal sealed class RefusingSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    /// <summary>Akka passes settings to the serializers that have some.</summary>
    public RefusingSerializer(ExtendedActorSystem system, Akka.Configuration.Config _)
        : this(system) { }

    /// <summary>That of the JSON serializer. The others that it replaces simply cease to be known.</summary>
    public override int Identifier => 1;

    public override string Manifest(object o) => "";

    public override byte[] ToBinary(object obj) =>
        throw new SerializationException($"{obj.GetType().Name} has no explicit serializer.");

    public override object FromBinary(byte[] bytes, string manifest) =>
        throw new SerializationException("Only listed messages are accepted.");
}
