using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Chemotaxis.SimulationNode;

/// <param name="Host">
/// The address by which the coordinator calls back; null for the one that the way to it leaves from.
/// </param>
/// <param name="Patience">How long to wait for a coordinator, at the start and whenever it is lost.</param>
internal sealed record NodeOptions(string Join, int Threads, string? Host, int Port, TimeSpan Patience, bool Verbose);

/// <summary>
/// A node in a process of its own. It joins, works, and joins again with a new actor system whenever it loses its
/// coordinator.
/// </summary>
internal sealed class RemoteNode(NodeOptions options, Action<string> log)
{
    private const string WentAway = "The coordinator went away.";

    private static readonly TimeSpan HandBackTime = TimeSpan.FromSeconds(3.5);

    private readonly JoinSource source = new(options.Join);
    private JoinState state = new();
    private int callBacksFailed;
    private string obstacle = "";

    /// <summary>Returns when the campaign is done, or once work is handed back after <paramref name="stop"/>.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        if (options.Host is { } host)
            Bind(host);
        while (!stop.IsCancellationRequested)
        {
            var attempt = Stopwatch.StartNew();
            var files = source.ReadBoth();
            state = state.AfterReading(files);
            var step = state.Next(files, options.Patience);
            if (step == JoinStep.Leave)
                break;
            if (step == JoinStep.GiveUp)
                throw new RunFailedException(
                    $"Gave up after {options.Patience.TotalSeconds:0} s. {obstacle} To wait longer, raise --wait."
                );
            if (state.SeemsDone(files) && state.Waited == TimeSpan.Zero)
                log(
                    $"The campaign is marked done. Waiting {JoinState.GraceWhenDone.TotalSeconds:0} s, "
                        + "in case it is being extended."
                );

            var end = step == JoinStep.Connect ? await ConnectAsync(files, stop) : null;
            if (end is { CampaignDone: true })
                break;
            if (end is { Worked: true })
            {
                state = JoinState.AfterWorking(files);
                obstacle = WentAway;
                continue;
            }
            await PauseAsync(files, stop);
            state = state.AfterFailing(attempt.Elapsed);
        }
        log(stop.IsCancellationRequested ? "Stopped." : "The campaign is done.");
    }

    private async Task PauseAsync(JoinFiles files, CancellationToken stop)
    {
        // A coordinator that was started with this node is about to write its join file.
        var seconds = files.Copy is null && state.Waited.TotalSeconds < 3 ? 0.05 : 0.5;
        await Task.Delay(TimeSpan.FromSeconds(seconds), stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Calls the address in the copy, and then the one in the original if the coordinator has moved.</summary>
    private async Task<SessionEnd?> ConnectAsync(JoinFiles files, CancellationToken stop)
    {
        if (files.Copy is not { } copy)
            return Blocked(
                $"There is no join file {source.File}. Start the coordinator with --listen, or copy the file here."
            );
        if (await TryAsync(copy, stop) is { } end)
            return end;
        return files.Original is { } original && original.Coordinator != copy.Coordinator
            ? await TryAsync(original, stop)
            : null;
    }

    /// <summary>One session, or null if the coordinator cannot be reached.</summary>
    private async Task<SessionEnd?> TryAsync(JoinFile join, CancellationToken stop)
    {
        var identity = source.IdentityOf(join);
        var probe = await Probe.Of(join.Coordinator, identity, stop);
        if (probe.IsForeign && !join.Finished)
        {
            throw new RunFailedException(
                $"The coordinator at {join.Coordinator} runs another campaign: "
                    + $"its certificate does not match the keys in {source.File}. "
                    + "Join with the state/join.json of the folder that it writes to."
            );
        }
        if (probe.From is null)
        {
            return stop.IsCancellationRequested
                ? null
                : Blocked(
                    $"Cannot reach the coordinator at {join.Coordinator} ({probe.Fault}). "
                        + "Check that it runs, its --advertise name, and the firewall."
                );
        }

        var end = await WorkAsync(join, identity, options.Host ?? probe.From.ToString(), stop);
        // A node that has worked can be called back, so for it that refusal is only a passing fault.
        if (end.Refusal is { Unreachable: true } && state.Phase != JoinPhase.Rejoining)
            callBacksFailed++;
        if (end.Refusal is { } refusal && (!refusal.Unreachable || callBacksFailed >= 3))
            throw new RunFailedException(refusal.Reason);
        if (end.Worked || end.CampaignDone || stop.IsCancellationRequested || JoinSource.IsMarkedDone(join))
            return end;
        Blocked(end.Refusal?.Reason ?? await WhyUnansweredAsync(join, identity, stop));
        return end;
    }

    private static async Task<string> WhyUnansweredAsync(JoinFile join, Identity identity, CancellationToken stop)
    {
        var probe = await Probe.Of(join.Coordinator, identity, stop);
        if (probe.From is null)
            return WentAway;
        return $"The coordinator at {join.Coordinator} does not let this node in. Check that the join file's host is its --advertise name.";
    }

    private async Task<SessionEnd> WorkAsync(JoinFile join, Identity identity, string host, CancellationToken stop)
    {
        var system = ActorSystems.Clustered(ActorSystems.NodeRole, Bind(host), host, identity, options.Verbose);
        var ended = new TaskCompletionSource<SessionEnd>(TaskCreationOptions.RunContinuationsAsynchronously);
        var address = ActorSystems.AddressOf(join.Coordinator);
        var name = $"{Dns.GetHostName()}/{Environment.ProcessId}";
        var hasJoined = false;
        Action joined = () =>
        {
            hasJoined = true;
            log($"Joined {join.Coordinator} as {name}, with {options.Threads} thread(s).");
        };
        var session = system.ActorOf(
            Props.Create(() => new SessionActor(address, name, options.Threads, joined, ended))
        );
        // A coordinator that ends while this node is on its way in sends it no farewell.
        while (
            !ended.Task.IsCompleted && !stop.IsCancellationRequested && (hasJoined || !JoinSource.IsMarkedDone(join))
        )
            await ((Task)ended.Task.WaitAsync(TimeSpan.FromSeconds(1), stop)).ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing
            );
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
            throw new RunFailedException(
                $"Port {options.Port} is taken on {host}. Give each node its own --port, or leave it out."
            );
        }
        catch (SocketException fault)
        {
            throw new RunFailedException(
                $"This node could not be reached back at {host} ({fault.Message}). "
                    + "Give --host an address of this machine, or leave it out."
            );
        }
    }

    private SessionEnd? Blocked(string cause)
    {
        if (cause != obstacle)
            log($"Waiting up to {options.Patience.TotalSeconds:0} s. {cause}");
        obstacle = cause;
        return null;
    }
}
