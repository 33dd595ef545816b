using System.Net;
using System.Net.Sockets;

namespace Chemotaxis.SimulationNode;

/// <param name="Host">The address by which the coordinator calls back; null for the one that the way to it leaves from.</param>
/// <param name="Patience">How long to wait for a coordinator, at the start and whenever it is lost.</param>
internal sealed record NodeOptions(string Join, int Threads, string? Host, int Port, TimeSpan Patience, bool Verbose);

/// <summary>
/// A node in a process of its own. It joins, works, and joins again with a new actor system whenever it loses its coordinator.
/// </summary>
internal sealed class RemoteNode(NodeOptions options, Action<string> log)
{
    private const string WentAway = "The coordinator went away.";

    /// <summary>A campaign that is marked done when a node starts may be about to be extended.</summary>
    private static readonly TimeSpan GraceWhenDone = TimeSpan.FromSeconds(15), HandBackTime = TimeSpan.FromSeconds(3.5);

    private readonly JoinSource source = new(options.Join);
    private bool hasWorked, sawItUnfinished;

    /// <summary>The join file said that the campaign was done, and yet there was work.</summary>
    private bool isCopyOutdated;

    private int callBacksFailed;
    private string obstacle = "";

    /// <summary>Returns when the campaign is done, or once work is handed back after <paramref name="stop"/>.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        if (options.Host is { } host) Bind(host);
        // Summed over attempts, each capped, so that time spent frozen does not use up the patience.
        for (var waited = TimeSpan.Zero; !stop.IsCancellationRequested;)
        {
            var began = Environment.TickCount64;
            var copy = source.Read();
            var join = copy is null ? null : JoinSource.Original(copy);
            isCopyOutdated &= copy?.Finished == true;
            var done = join?.Finished ?? (copy?.Finished == true && !isCopyOutdated);
            sawItUnfinished |= join is { Finished: false };
            if (done && (hasWorked || sawItUnfinished || waited >= GraceWhenDone || waited >= options.Patience)) break;
            if (waited >= options.Patience)
                throw new RunFailedException(
                    $"Gave up after {options.Patience.TotalSeconds:0} s. {obstacle} To wait longer, raise --wait.");

            if (done && waited == TimeSpan.Zero)
                log($"The campaign is marked done. Waiting {GraceWhenDone.TotalSeconds:0} s, in case it is being extended.");
            var end = done && join is not null ? null
                : copy is null
                    ? Blocked($"There is no join file {source.File}. Start the coordinator with --listen, or copy the file here.")
                : await TryAsync(copy, stop)
                    ?? (join is not null && join.Coordinator != copy.Coordinator ? await TryAsync(join, stop) : null);
            if (end is { CampaignDone: true }) break;
            if (end is { Worked: true })
            {
                (hasWorked, waited, obstacle) = (true, TimeSpan.Zero, WentAway);
                isCopyOutdated = copy?.Finished == true;
                continue;
            }
            // A coordinator that was started with this node is about to write its join file.
            var pause = copy is null && waited.TotalSeconds < 3 ? 0.05 : 0.5;
            await Task.Delay(TimeSpan.FromSeconds(pause), stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            waited += TimeSpan.FromMilliseconds(Math.Min(25_000, Environment.TickCount64 - began));
        }
        log(stop.IsCancellationRequested ? "Stopped." : "The campaign is done.");
    }

    /// <summary>One session, or null if the coordinator cannot be reached.</summary>
    private async Task<SessionEnd?> TryAsync(JoinFile join, CancellationToken stop)
    {
        var identity = source.IdentityOf(join);
        var probe = await Probe.Of(join.Coordinator, identity, stop);
        if (probe.IsForeign && !join.Finished)
        {
            throw new RunFailedException(
                $"The coordinator at {join.Coordinator} runs another campaign: its certificate does not match the keys in {source.File}. "
                + "Join with the state/join.json of the folder that it writes to.");
        }
        if (probe.From is null)
        {
            return stop.IsCancellationRequested ? null : Blocked($"Cannot reach the coordinator at {join.Coordinator} ({probe.Fault}). "
                + "Check that it runs, its --advertise name, and the firewall.");
        }

        var end = await WorkAsync(join, identity, options.Host ?? probe.From.ToString(), stop);
        // A node that has worked can be called back, so for it that refusal is only a passing fault.
        if (end.Refusal is { } refusal && (!refusal.Unreachable || (!hasWorked && ++callBacksFailed >= 3)))
            throw new RunFailedException(refusal.Reason);
        if (end.Worked || end.CampaignDone || stop.IsCancellationRequested || JoinSource.IsMarkedDone(join)) return end;
        Blocked(end.Refusal?.Reason ?? ((await Probe.Of(join.Coordinator, identity, stop)).From is null
            ? WentAway
            : $"The coordinator at {join.Coordinator} does not let this node in. "
                + "Check that the join file's host is its --advertise name."));
        return end;
    }

    private async Task<SessionEnd> WorkAsync(JoinFile join, Identity identity, string host, CancellationToken stop)
    {
        var system = ActorSystems.Clustered(ActorSystems.NodeRole, Bind(host), host, identity, options.Verbose);
        var ended = new TaskCompletionSource<SessionEnd>(TaskCreationOptions.RunContinuationsAsynchronously);
        var (address, name) = (ActorSystems.AddressOf(join.Coordinator), $"{Dns.GetHostName()}/{Environment.ProcessId}");
        var hasJoined = false;
        Action joined = () =>
        {
            hasJoined = true;
            log($"Joined {join.Coordinator} as {name}, with {options.Threads} thread(s).");
        };
        var session = system.ActorOf(Props.Create(() => new SessionActor(address, name, options.Threads, joined, ended)));
        // A coordinator that ends while this node is on its way in sends it no farewell.
        while (!ended.Task.IsCompleted && !stop.IsCancellationRequested && (hasJoined || !JoinSource.IsMarkedDone(join)))
            await ((Task)ended.Task.WaitAsync(TimeSpan.FromSeconds(1), stop)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!ended.Task.IsCompleted)
        {
            session.Tell(new SessionActor.Quit());
            if (await Task.WhenAny(ended.Task, Task.Delay(HandBackTime, CancellationToken.None)) != ended.Task)
                log("There was no time to hand everything back. The rest goes on elsewhere, from its last checkpoint.");
        }
        await system.StopAsync();
        return await ended.Task;
    }

    private Endpoint Bind(string host)
    {
        try
        {
            return new Endpoint(host, options.Port).Bindable();
        }
        catch (SocketException fault) when (fault.SocketErrorCode == SocketError.AddressAlreadyInUse)
        {
            throw new RunFailedException($"Port {options.Port} is taken on {host}. Give each node its own --port, or leave it out.");
        }
        catch (SocketException fault)
        {
            throw new RunFailedException($"This node could not be reached back at {host} ({fault.Message}). "
                + "Give --host an address of this machine, or leave it out.");
        }
    }

    private SessionEnd? Blocked(string cause)
    {
        if (cause != obstacle) log($"Waiting up to {options.Patience.TotalSeconds:0} s. {cause}");
        obstacle = cause;
        return null;
    }
}
