using System.Net.Sockets;
using System.Runtime.Serialization;
using System.Text.Json;
using Akka.Actor;
using Chemotaxis.Coordinator;
using Chemotaxis.Protocol;
using Chemotaxis.Protocol.Wire;

namespace Chemotaxis.Tests;

public class ProtocolTests
{
    private static readonly Endpoint Loopback = new("127.0.0.1", 0);

    [Fact]
    public void Every_message_comes_back_from_the_wire_as_it_went()
    {
        var point = Make.Point("shape=hook angle=1 saturation=2 duration=0.1");
        var checkpoint = new Checkpoint(new(8, 16), 1L << 40, 0.25, [1, 2, 3]);
        Message[] messages =
        [
            new RequestWork("é/1", 4, [new(7, 0.5)], new(1, 2, 3)),
            new StoreChunk(7, Make.Chunk(point, 0, 2, Make.Everything) with { FromStep = 9, Checkpoint = checkpoint }),
            new JobFailed(7, "why"),
            new NodeLeft(),
            new RunJob(7, new(point, long.MinValue, Make.Everything), new(8, 99), new(16, 5), 1.5, checkpoint),
            new DropJob(0),
            new ChunksStored(0),
            new HandBack(),
            new Bundle([new DropJob(1), new DropJob(2)]),
        ];
        static string Shown(Message message) => JsonSerializer.Serialize<object>(message);
        Assert.All(messages, message => Assert.Equal(Shown(message), Shown(Codec.Decode(Codec.Encode(message)))));
        Assert.Equal(
            typeof(Message).Assembly.GetTypes().Where(type => type.BaseType == typeof(Message)).ToHashSet(),
            [.. messages.Select(message => message.GetType())]
        );
    }

    [Fact]
    public void A_channel_delivers_messages_of_any_size_once_and_in_order_within_its_window()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var (random, sender, receiver) = (new Random(seed), new Channel(), new Channel());
            List<Message> sent =

                [
                    .. Enumerable
                        .Range(0, 30)
                        .Select(k => new JobFailed(k, new('x', random.Next(5) == 0 ? random.Next(1_000_000) : 5))),
                ],
                received = [];
            List<Packet> onTheWay = [.. sent.SelectMany(sender.Send)];
            for (var tick = 0; received.Count < sent.Count; tick++)
            {
                Assert.InRange(
                    onTheWay.Distinct().Sum(packet => packet.Data.Length),
                    0,
                    Channel.WindowBytes + Channel.PacketBytes
                );
                Assert.InRange(tick, 0, 5000);
                var arriving = onTheWay
                    .SelectMany(packet => Enumerable.Repeat(packet, random.GetItems<int>([0, 1, 1, 1, 1, 2], 1)[0]))
                    .OrderBy(packet => packet.Sequence + 1.5 * random.NextDouble());
                received.AddRange(arriving.Select(receiver.OnPacket).OfType<Message>());
                onTheWay = [.. random.Next(3) > 0 ? sender.OnAck(receiver.Received) : [], .. sender.OnTick()];
            }
            Assert.Equal(sent, received);
        }
    }

    [Fact]
    public async Task A_cluster_member_builds_no_object_from_a_type_name()
    {
        var keys = FolderKeys.Generate();
        var system = ActorSystems.Clustered(
            "node",
            Loopback,
            Loopback.Host,
            new(keys.Authority, keys.Node),
            verbose: false
        );
        Assert.Throws<SerializationException>(() => system.Serialization.Serialize(new Uri("http://localhost")));
        // JSON, protobuf by type name, remote deployment, and the two that carry exceptions.
        foreach (var id in (int[])[1, 2, 3, 16, 22])
            Assert.Throws<SerializationException>(() =>
                system.Serialization.Deserialize("{\"$type\":\"System.Object\"}"u8.ToArray(), id, "System.Object")
            );
        Assert.Equal(
            new Ack { Next = 5 },
            system.Serialization.Deserialize(system.Serialization.Serialize(new Ack { Next = 5 }), 7301, "Ack/1")
        );
        Assert.Throws<SerializationException>(() => system.Serialization.Deserialize([], 7301, "Ack/2"));
        await system.StopAsync();
    }

    [Fact]
    public async Task The_gateway_answers_only_its_own_keys_and_numerics_and_outlives_the_rest()
    {
        var (keys, others) = (FolderKeys.Generate(), FolderKeys.Generate());
        var identity = new Identity(keys.Authority, keys.Coordinator);
        var coordinator = ActorSystems.Clustered("coordinator", Loopback, Loopback.Host, identity, verbose: false);
        coordinator.ActorOf(
            Props.Create<GatewayActor>(coordinator.DeadLetters, identity, new Congestion(), new RunLog(_ => { })),
            ActorSystems.Gateway
        );
        var address = Akka.Cluster.Cluster.Get(coordinator).SelfAddress;
        Task<object> Greet(ActorSystem from, Address to, int numerics, int seconds) =>
            from.ActorSelection(new RootActorPath(to) / "user" / ActorSystems.Gateway)
                .Ask<object>(
                    new Hello { Protocol = Compatibility.Protocol, Numerics = numerics },
                    TimeSpan.FromSeconds(seconds)
                );

        // It trusts the coordinator, but its own certificate is another authority's.
        var outsider = ActorSystems.Clustered(
            "node",
            Loopback,
            Loopback.Host,
            new(keys.Authority, others.Node),
            verbose: false
        );
        await Assert.ThrowsAsync<AskTimeoutException>(() => Greet(outsider, address, NumericsVersion.Current, 3));
        await Assert.ThrowsAsync<AskTimeoutException>(() =>
            Greet(coordinator, Akka.Cluster.Cluster.Get(outsider).SelfAddress, NumericsVersion.Current, 3)
        );
        using (var plain = new TcpClient(Loopback.Host, address.Port.Value))
            await plain.GetStream().WriteAsync("GET / HTTP/1.0\r\n\r\n"u8.ToArray());

        var node = ActorSystems.Clustered(
            "node",
            Loopback,
            Loopback.Host,
            new(keys.Authority, keys.Node),
            verbose: false
        );
        Assert.Contains("numerics version 99", Assert.IsType<Refusal>(await Greet(node, address, 99, 60)).Reason);
        Assert.IsType<Welcome>(await Greet(node, address, NumericsVersion.Current, 60));
        Assert.False(coordinator.WhenTerminated.IsCompleted || Akka.Cluster.Cluster.Get(coordinator).IsTerminated);
        await Task.WhenAll(coordinator.StopAsync(), outsider.StopAsync(), node.StopAsync());
    }
}
