using System.IO.Hashing;
using Chemotaxis.Coordinator.Events;
using Chemotaxis.Protocol.Wire;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Chemotaxis.Coordinator;

/// <summary>Protobuf after a hash of it. A damaged event often still parses, and would then be believed.</summary>
internal sealed class JournalSerializer(ExtendedActorSystem system) : ListedSerializer(system, Types)
{
    public static readonly MessageDescriptor[] Types =
    [
        FolderClaimed.Descriptor,
        PartAdded.Descriptor,
        PartsDiscarded.Descriptor,
        LedgerSnapshot.Descriptor,
    ];

    public const int Id = 7302;

    private const int HashBytes = 8;

    public override int Identifier => Id;

    public static byte[] BytesOf(IMessage message)
    {
        var payload = message.ToByteArray();
        return [.. XxHash3.Hash(payload), .. payload];
    }

    public override byte[] ToBinary(object obj) => BytesOf((IMessage)obj);

    public override object FromBinary(byte[] bytes, string manifest) =>
        bytes.Length >= HashBytes && bytes.AsSpan().StartsWith(XxHash3.Hash(bytes.AsSpan(HashBytes)))
            ? base.FromBinary(bytes[HashBytes..], manifest)
            : throw new InvalidDataException("An event does not match its checksum.");
}
