using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using Akka.Cluster;
using Chemotaxis.Protocol.Wire;

namespace Chemotaxis.Coordinator;

/// <summary>
/// The coordinator's side of the network: the folder's keys, the cluster that it founds, and the join file.
/// </summary>
internal sealed class Listener
{
    private readonly FolderLease home;
    private readonly FolderKeys keys;
    private readonly Identity identity;
    private readonly RunLog log;
    private IActorRef? gateway;

    public Listener(FolderLease home, Endpoint bind, RunOptions options)
    {
        this.home = home;
        log = options.Log;
        (keys, identity) = Keys(home);
        var advertise = options.Advertise
            ?? (bind.IsEveryInterface ? Dns.GetHostName() : options.Listen?.Host ?? bind.Host);
        System = ActorSystems.Clustered(ActorSystems.CoordinatorRole, bind, advertise, identity, log.Verbose);
    }

    public ActorSystem System { get; }

    public static Endpoint Bind(Endpoint listen, FolderLease home, RunLog log)
    {
        try
        {
            return listen.Bindable();
        }
        // A frozen coordinator on this machine keeps its port.
        catch (SocketException) when (home.WasSeized && listen.Port != 0)
        {
            log.Say(
                $"Port {listen.Port} is still taken. Using another: "
                    + "nodes that have only a copy of the join file need a new one."
            );
            return Bind(listen with { Port = 0 }, home, log);
        }
        catch (SocketException fault)
        {
            throw new RunFailedException(
                $"Cannot listen on {listen}: {fault.Message}. Give --listen an address of this machine and a free port."
            );
        }
    }

    /// <summary>Tells nodes that come late, or wake late, whether there is anything to wait for.</summary>
    public static void Mark(FolderLease home, bool finished)
    {
        // A colleague's join file cannot be read, and leads only that colleague's nodes.
        if (!MayRead(home.Folder.Join))
            return;
        if (
            Damage.OrNull(() => JoinFile.Parse(Disk.ReadAll(home.Folder.Join))) is { } join
            && join.Finished != finished
        )
            home.Replace(home.Folder.Join, (join with { Finished = finished }).ToBytes(), secret: true);
    }

    public void Open(IActorRef router, Congestion congestion)
    {
        var cluster = Cluster.Get(System);
        cluster.Join(cluster.SelfAddress);
        gateway = System.ActorOf(Props.Create<GatewayActor>(router, identity, congestion, log), ActorSystems.Gateway);
        var own = ActorSystems.EndpointOf(cluster.SelfAddress);
        var join = new JoinFile(
            own.Host,
            own.Port,
            Compatibility.Own.Protocol,
            Compatibility.Own.Numerics,
            Finished: false,
            Path.GetFullPath(home.Folder.Join),
            keys.Authority,
            keys.Node
        );
        home.Replace(home.Folder.Join, join.ToBytes(), secret: true);
        log.Say($"Listening on {own}. Add nodes with: chemotaxis node --join \"{home.Folder.Root}\"");
    }

    public async Task CloseAsync(bool allDone)
    {
        // Long enough for the farewells to leave, and at the end for nodes that are just joining to get theirs.
        var longest = Task.Delay(TimeSpan.FromSeconds(allDone ? 1 : 0.1));
        await Task.WhenAny(longest, gateway?.Ask(new Farewell { CampaignDone = allDone }) ?? Task.CompletedTask);
        await System.StopAsync();
    }

    /// <summary>The keys stay for the folder's life, so that copies of the join file stay good.</summary>
    private static (FolderKeys, Identity) Keys(FolderLease home)
    {
        // Keys are private, so a colleague who extends the folder gets others, beside the first.
        var path = home.Folder.Keys;
        for (var user = 2; !MayRead(path); user++)
            path = Path.ChangeExtension(home.Folder.Keys, $"{user}.json");
        var stored = Damage.OrNull(() =>
            JsonSerializer.Deserialize(Disk.ReadAll(path), ProtocolJson.Default.FolderKeys)
        );
        if (stored is not null && Damage.OrNull(() => new Identity(stored.Authority, stored.Coordinator)) is { } usable)
            return (stored, usable);
        var keys = FolderKeys.Generate();
        home.Replace(path, JsonSerializer.SerializeToUtf8Bytes(keys, ProtocolJson.Default.FolderKeys), secret: true);
        return (keys, new(keys.Authority, keys.Coordinator));
    }

    private static bool MayRead(string path)
    {
        try
        {
            if (Disk.Exists(path))
                Disk.OpenRead(path).Dispose();
            return true;
        }
        catch (UnauthorizedAccessException) when (Disk.Exists(path))
        {
            return false;
        }
    }
}
