using Akka.Event;

namespace Chemotaxis.Protocol;

/// <summary>Akka's own logger writes to standard output, which belongs to results.</summary>
internal sealed class StderrLogger : ReceiveActor
{
    public StderrLogger()
    {
        Receive<InitializeLogger>(_ => Sender.Tell(new LoggerInitialized()));
        Receive<LogEvent>(entry => Console.Error.WriteLine(entry.ToString()));
    }
}
