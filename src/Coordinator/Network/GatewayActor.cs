using Akka.Cluster;
using Chemotaxis.Protocol.Wire;

namespace Chemotaxis.Coordinator;

/// <summary>Lets nodes in, gives each a link, and downs the cluster's members whose links have closed.</summary>
internal sealed class GatewayActor : ReceiveActor, IWithTimers
{
    /// <summary>Nodes that are started together arrive within about this time of each other.</summary>
    private const int ArrivalMilliseconds = 5000;

    private readonly Cluster cluster = Cluster.Get(Context.System);
    private readonly Dictionary<IActorRef, Link> links = [];
    private readonly HashSet<IActorRef> beingCalled = [];
    private HashSet<UniqueAddress> strays = [];
    private Farewell? closing;
    private IActorRef? closer;
    private long lastHelloAt = Environment.TickCount64;

    public GatewayActor(IActorRef router, Identity identity, Congestion congestion, RunLog log)
    {
        Receive<Hello>(hello =>
        {
            var node = Sender;
            lastHelloAt = Environment.TickCount64;
            if (closing is not null)
                node.Tell(closing);
            else if (Compatibility.Fault((hello.Protocol, hello.Numerics), Compatibility.Own) is { } fault)
                node.Tell(new Refusal { Reason = fault });
            else if (links.TryGetValue(node, out var link))
                node.Tell(new Welcome(), link.Actor);
            else if (beingCalled.Add(node))
                Probe
                    .Of(ActorSystems.EndpointOf(node.Path.Address), identity)
                    .PipeTo(Self, success: probe => new Called(node, hello, probe));
        });
        Receive<Called>(called =>
        {
            beingCalled.Remove(called.Node);
            if (closing is not null)
                called.Node.Tell(closing);
            else if (called.Probe.From is null)
                called.Node.Tell(CannotCallBack(called));
            else
                LetIn(called, Props.Create<NodeLinkActor>(called.Node, called.Hello.Node, router, congestion, log));
        });
        Receive<Closed>(closed => links.Remove(closed.Node));
        Receive<Farewell>(
            _ => Sender.Path.Address.HasLocalScope,
            farewell =>
            {
                closing = farewell;
                closer = Sender;
                foreach (var node in links.Keys.Concat(beingCalled))
                    node.Tell(farewell);
                AnswerIfAllHaveLeft();
            }
        );
        Receive<Farewell>(
            _ => closing is not null,
            _ =>
            {
                links.Remove(Sender);
                AnswerIfAllHaveLeft();
            }
        );
        Receive<ClusterEvent.UnreachableMember>(unreachable => Tell(unreachable.Member, unreachable));
        Receive<ClusterEvent.MemberRemoved>(removed => Tell(removed.Member, PoisonPill.Instance));
        Receive<Sweep>(_ => DownStrays());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        cluster.Subscribe(
            Self,
            ClusterEvent.SubscriptionInitialStateMode.InitialStateAsEvents,
            typeof(ClusterEvent.UnreachableMember),
            typeof(ClusterEvent.MemberRemoved)
        );
        Timers.StartPeriodicTimer(nameof(Sweep), new Sweep(), TimeSpan.FromSeconds(10));
    }

    protected override SupervisorStrategy SupervisorStrategy() => Akka.Actor.SupervisorStrategy.StoppingStrategy;

    private static Refusal CannotCallBack(Called called) =>
        new()
        {
            Unreachable = true,
            Reason =
                $"The coordinator cannot reach this node back at {ActorSystems.EndpointOf(called.Node.Path.Address)} "
                + $"({called.Probe.Fault}). Give --host an address that it can reach, and open --port in the firewall.",
        };

    private void LetIn(Called called, Props link)
    {
        var actor = Context.WatchWith(Context.ActorOf(link), new Closed(called.Node));
        links[called.Node] = new(actor, new(called.Node.Path.Address, called.Hello.MemberUid));
    }

    private void AnswerIfAllHaveLeft()
    {
        if (links.Count == 0 && Environment.TickCount64 - lastHelloAt > ArrivalMilliseconds)
            closer?.Tell(Akka.Done.Instance);
    }

    private void Tell(Member member, object message)
    {
        foreach (var link in links.Values.Where(link => link.Member == member.UniqueAddress))
            link.Actor.Tell(message);
    }

    /// <summary>A member without a link at two sweeps in a row is dead, refused or gone.</summary>
    private void DownStrays()
    {
        HashSet<Address> linked =
        [
            cluster.SelfAddress,
            .. links.Keys.Concat(beingCalled).Select(node => node.Path.Address),
        ];
        HashSet<UniqueAddress> unlinked =
        [
            .. cluster
                .State.Members.Where(member => !linked.Contains(member.Address))
                .Select(member => member.UniqueAddress),
        ];
        foreach (var member in unlinked.Intersect(strays))
            cluster.Down(member.Address);
        strays = unlinked;
    }

    /// <param name="Member">Not the address alone, which a node on a fixed port shares with those before it.</param>
    private sealed record Link(IActorRef Actor, UniqueAddress Member);

    private sealed record Called(IActorRef Node, Hello Hello, Probe Probe);

    private sealed record Closed(IActorRef Node);

    private sealed record Sweep;
}
