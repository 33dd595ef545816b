using System.Collections.Immutable;
using System.Reflection;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Serialization;
using Akka.Util;
using Chemotaxis.Protocol;

namespace Chemotaxis.Benchmarks;

/// <summary>
/// Finds the most members whose gossip fits one of Akka's frames, with Akka's own serializer. Its gossip is internal,
/// hence the reflection.
/// </summary>
internal static class GossipSize
{
    private const int FrameBytes = 128_000;
    private const BindingFlags Any =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance;

    public static void Print()
    {
        using var system = ActorSystems.Local(verbose: false);
        var serializer = new ClusterMessageSerializer((ExtendedActorSystem)system);
        var first = MemberOf(0);
        var gossip = New("Gossip", ImmutableSortedSet<Member>.Empty);
        var members = 0;
        while (
            serializer.ToBinary(New("GossipEnvelope", first.UniqueAddress, first.UniqueAddress, gossip, null)).Length
            <= FrameBytes
        )
        {
            // A member has seen the gossip, and has changed it once, as it does when it reports another one
            // unreachable.
            var member = MemberOf(members++);
            gossip = Call(Call(gossip, "AddMember", member), "Seen", member.UniqueAddress);
            gossip = Call(gossip, "Increment", Call(Internal("VectorClock+Node"), "Create", $"{member.UniqueAddress}"));
        }
        Console.WriteLine($"The gossip of {members - 1:N0} members fits a frame of {FrameBytes:N0} bytes.");
    }

    private static Member MemberOf(int number)
    {
        var address = ActorSystems.AddressOf(new($"10.100.{number / 250}.{number % 250}", 40_000));
        var unique = new UniqueAddress(address, int.MaxValue - number);
        var roles = ImmutableHashSet.Create(ActorSystems.NodeRole);
        return (Member)Call(typeof(Member), "Create", unique, number, MemberStatus.Up, roles, AppVersion.Zero);
    }

    private static Type Internal(string name) =>
        typeof(Member).Assembly.GetType($"Akka.Cluster.{name}", throwOnError: true)!;

    private static object New(string type, params object?[] arguments) =>
        Activator.CreateInstance(Internal(type), Any & ~BindingFlags.Static, null, arguments, null)!;

    private static object Call(object target, string method, params object[] arguments) =>
        (target as Type ?? target.GetType()).InvokeMember(
            method,
            Any | BindingFlags.InvokeMethod,
            null,
            target is Type ? null : target,
            arguments,
            null
        )!;
}
