namespace Chemotaxis.Coordinator;

/// <summary>The sender has gone silent, or its link has closed. It may come back.</summary>
internal sealed record NodeLost;

/// <summary>
/// The one address that nodes talk to. It passes their messages to the campaign in progress, so they can serve several
/// in turn.
/// </summary>
internal sealed class NodeRouterActor : ReceiveActor
{
    private readonly Dictionary<IActorRef, RequestWork> nodes = [];
    private IActorRef? coordinator;
    private bool isHandingBack;

    public NodeRouterActor()
    {
        Receive<Serve>(serve =>
        {
            coordinator = serve.Coordinator;
            foreach (var (node, request) in nodes)
                coordinator.Tell(request, node);
        });
        Receive<Dismiss>(dismiss =>
        {
            if (dismiss.Coordinator.Equals(coordinator))
                coordinator = null;
            // It stops only after the chunks that were passed to it, so that each is answered.
            dismiss.Coordinator.Tell(PoisonPill.Instance);
        });
        Receive<HandBack>(order =>
        {
            isHandingBack = true;
            foreach (var node in nodes.Keys)
                node.Tell(order);
        });
        Receive<RequestWork>(request =>
        {
            if (isHandingBack)
                Sender.Tell(new HandBack());
            coordinator?.Forward(request);
            nodes[Sender] = request;
        });
        Receive<StoreChunk>(_ => coordinator is null, late => Sender.Tell(new ChunksStored(late.Chunk.Bytes)));
        Receive<Bundle>(
            _ => coordinator is null,
            late => Sender.Tell(new ChunksStored(late.Messages.OfType<StoreChunk>().Sum(each => each.Chunk.Bytes)))
        );
        ReceiveAny(message =>
        {
            if (message is NodeLeft or NodeLost)
                nodes.Remove(Sender);
            coordinator?.Forward(message);
        });
    }

    /// <summary>From now on, the nodes work for this coordinator.</summary>
    public sealed record Serve(IActorRef Coordinator);

    /// <summary>This coordinator's campaign has ended.</summary>
    public sealed record Dismiss(IActorRef Coordinator);
}
