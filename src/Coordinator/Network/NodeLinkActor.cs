using Akka.Cluster;
using Chemotaxis.Protocol.Wire;

namespace Chemotaxis.Coordinator;

/// <summary>The coordinator's end of one node's link. To the router, it is the node.</summary>
internal sealed class NodeLinkActor : LinkActor
{
    /// <summary>
    /// Work is reassigned soon, since duplicates do no harm. The link stays much longer, for a node that was only
    /// frozen.
    /// </summary>
    public const int LostAfterSeconds = 5,
        ClosedAfterSeconds = 60;

    private readonly IActorRef router;
    private readonly Congestion congestion;
    private readonly RunLog log;
    private readonly string name;
    private bool isLost,
        hasLeft;

    public NodeLinkActor(IActorRef node, string name, IActorRef router, Congestion congestion, RunLog log)
    {
        Peer = node;
        this.name = name;
        this.router = router;
        this.congestion = congestion;
        this.log = log;
        node.Tell(new Welcome());
        log.Say($"Node {name} joined.");

        // Any member may report another, so a node that this link still hears is not lost.
        Receive<ClusterEvent.UnreachableMember>(_ => SilentSeconds > 2, _ => Lose());
    }

    protected override bool IsCongested => congestion.IsOn;

    protected override void Deliver(Message message)
    {
        if (isLost)
            log.Say($"Node {name} is back.");
        isLost = false;
        hasLeft = message is NodeLeft;
        router.Tell(message);
        if (!hasLeft)
            return;
        log.Say($"Node {name} left.");
        Context.Stop(Self);
    }

    protected override void EverySecond()
    {
        if (SilentSeconds > LostAfterSeconds)
            Lose();
        if (SilentSeconds > ClosedAfterSeconds)
            Context.Stop(Self);
    }

    protected override void PostStop()
    {
        if (!hasLeft)
            router.Tell(new NodeLost(), Self);
        Peer?.Tell(new Farewell(), Self);
    }

    private void Lose()
    {
        if (isLost)
            return;
        isLost = true;
        router.Tell(new NodeLost());
        log.Say($"Node {name} is unreachable. Its work goes to the others.");
    }
}
