using Google.Protobuf;

namespace Chemotaxis.Coordinator;

/// <summary>One opening of a journal. After any fault, it is disposed of and another takes its place.</summary>
internal interface IJournalSession : IDisposable
{
    /// <summary>Returns the state once the events are durable. With no events, this only asks for the state.</summary>
    JournalState Record(IReadOnlyList<IMessage> events, CancellationToken cancel);
}
