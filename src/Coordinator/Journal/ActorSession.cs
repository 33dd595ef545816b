using Google.Protobuf;

namespace Chemotaxis.Coordinator;

/// <summary>A <see cref="JournalActor"/>, with an actor system to itself.</summary>
internal sealed class ActorSession : IJournalSession
{
    private readonly TaskCompletionSource<JournalState> failure = new();
    private readonly ActorSystem system;
    private readonly IActorRef actor;

    /// <summary>
    /// Each query runs a few times at most, so compiling it would take far longer than interpreting it.
    /// </summary>
    static ActorSession() =>
        LinqToDB.Common.Compilation.SetExpressionCompiler(query => query.Compile(preferInterpretation: true));

    public ActorSession(JournalStore store, string id, bool fromFirstEvent, bool verbose)
    {
        system = ActorSystems.Local(verbose, store.Config);
        actor = system.ActorOf(Props.Create<JournalActor>(id, fromFirstEvent, failure));
    }

    public JournalState Record(IReadOnlyList<IMessage> events, CancellationToken cancel)
    {
        var answer = actor.Ask<JournalState>(new JournalActor.Record(events), TimeSpan.FromSeconds(40), cancel);
        return Task.WhenAny(answer, failure.Task).Unwrap().GetAwaiter().GetResult();
    }

    public void Dispose() => _ = system.Terminate();
}
