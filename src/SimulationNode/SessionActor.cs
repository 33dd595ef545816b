using Akka.Cluster;
using Chemotaxis.Protocol.Wire;

namespace Chemotaxis.SimulationNode;

/// <summary>How a node's time with one coordinator ended.</summary>
/// <param name="Worked">Whether it had been let in.</param>
internal sealed record SessionEnd(bool Worked, bool CampaignDone = false, Refusal? Refusal = null);

/// <summary>
/// A node's end of its link: joins the cluster, greets the gateway, and runs a node actor for as long as the link
/// lives.
/// </summary>
internal sealed class SessionActor : LinkActor
{
    /// <summary>After this long without a word, the coordinator is taken for gone.</summary>
    public const int SilenceLimit = 10;

    /// <summary>Being let in includes being called back, which may take several tries.</summary>
    private const int GreetingLimit = 20;

    private readonly TaskCompletionSource<SessionEnd> ended;
    private readonly Address coordinator;
    private readonly string name;
    private IActorRef? node;

    public SessionActor(
        Address coordinator,
        string name,
        int threads,
        Action joined,
        TaskCompletionSource<SessionEnd> ended
    )
    {
        this.coordinator = coordinator;
        this.name = name;
        this.ended = ended;

        Receive<Welcome>(_ =>
        {
            if (node is not null)
                return;
            Peer = Sender;
            SilentSeconds = 0;
            node = Context.ActorOf(NodeActor.Props(Self, name, threads));
            joined();
        });
        Receive<Refusal>(refusal => End(new(Worked: false, Refusal: refusal)));
        Receive<Farewell>(farewell =>
        {
            // Once all have answered, the coordinator need not linger.
            if (farewell.CampaignDone)
                Sender.Tell(farewell);
            End(new(node is not null, farewell.CampaignDone));
        });
        Receive<ClusterEvent.MemberRemoved>(removed => removed.Member.UniqueAddress == Member, _ => Context.Stop(Self));
        Receive<Quit>(_ =>
        {
            // The coordinator answers the node's leaving with a farewell.
            if (node is null)
                Context.Stop(Self);
            else
                node.Tell(new HandBack());
        });
    }

    /// <summary>
    /// With a fixed port, an earlier node had the same address, and its removal is no concern of this one.
    /// </summary>
    private static UniqueAddress Member => Cluster.Get(Context.System).SelfUniqueAddress;

    protected override void PreStart()
    {
        var cluster = Cluster.Get(Context.System);
        cluster.Subscribe(
            Self,
            ClusterEvent.SubscriptionInitialStateMode.InitialStateAsEvents,
            typeof(ClusterEvent.MemberRemoved)
        );
        cluster.Join(coordinator);
        base.PreStart();
    }

    protected override void PostStop() => ended.TrySetResult(new(node is not null));

    protected override void Deliver(Message message) => node?.Tell(message);

    protected override void EverySecond()
    {
        if (node is null)
        {
            var hello = new Hello
            {
                Node = name,
                Protocol = Compatibility.Own.Protocol,
                Numerics = Compatibility.Own.Numerics,
                MemberUid = Member.Uid,
            };
            Context.ActorSelection(new RootActorPath(coordinator) / "user" / ActorSystems.Gateway).Tell(hello);
        }
        if (SilentSeconds > (node is null ? GreetingLimit : SilenceLimit))
            Context.Stop(Self);
    }

    private void End(SessionEnd end)
    {
        ended.TrySetResult(end);
        Context.Stop(Self);
    }

    /// <summary>The process was told to stop.</summary>
    public sealed record Quit;
}
