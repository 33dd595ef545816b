using Akka.Actor.Setup;
using Akka.Configuration;
using Chemotaxis.Protocol.Wire;

namespace Chemotaxis.Protocol;

/// <summary>Starts actor systems: one that opens no socket, or a member of a cluster under mutual TLS.</summary>
internal static class ActorSystems
{
    public const string CoordinatorRole = "coordinator",
        NodeRole = "node",
        Gateway = "gateway";

    /// <summary>For actors that block on files: each gets a thread of its own.</summary>
    public const string OwnThread = "own-thread";

    private const string Name = "chemotaxis";

    public static ActorSystem Local(bool verbose, Config? more = null) =>
        Create((more ?? Config.Empty).WithFallback(Common(verbose)), ActorSystemSetup.Empty);

    /// <param name="bind">An address of this machine.</param>
    /// <param name="advertise">The name by which the others reach it.</param>
    public static ActorSystem Clustered(
        string role,
        Endpoint bind,
        string advertise,
        Identity identity,
        bool verbose
    ) =>
        Create(
            Cluster(role).WithFallback(Common(verbose)),
            ActorSystemSetup.Create(new TlsSetup(bind, advertise, identity))
        );

    public static Address AddressOf(Endpoint endpoint) =>
        new($"akka.{TlsTransport.Scheme}", Name, endpoint.BracketedHost, endpoint.Port);

    public static Endpoint EndpointOf(Address address) => new(address.Host?.Trim('[', ']') ?? "", address.Port ?? 0);

    /// <summary>A dead peer can hold up an orderly end for many seconds, and nothing depends on one.</summary>
    public static Task StopAsync(this ActorSystem system) =>
        Task.WhenAny(system.Terminate(), Task.Delay(TimeSpan.FromSeconds(0.6)));

    private static ActorSystem Create(Config config, ActorSystemSetup setup) =>
        ActorSystem.Create(Name, setup.And(BootstrapSetup.Create().WithConfig(config)));

    private static Config Common(bool verbose) =>
        $$"""
            akka {
              loglevel = {{(verbose ? "INFO" : "OFF")}}
              stdout-loglevel = OFF
              loggers = [{{Hocon.TypeName<StderrLogger>()}}]
              logger-startup-timeout = 60s
              log-dead-letters = off
              log-dead-letters-during-shutdown = off
              log-serializer-override-on-start = off
              scheduler.tick-duration = 50ms
              actor.serializers.json = {{Hocon.TypeName<RefusingSerializer>()}}
              coordinated-shutdown {
                run-by-clr-shutdown-hook = off
                run-by-actor-system-terminate = off
                terminate-actor-system = off
              }
            }
            {{OwnThread}}.type = PinnedDispatcher
            """;

    /// <summary>
    /// There is no split-brain resolver: the folder's lock already makes the coordinator unique, and only it downs
    /// members. A resolver's majority rules can down the coordinator itself when nodes cannot see each other.
    /// </summary>
    private static Config Cluster(string role) =>
        $$"""
            {{ListedSerializer.Binding<WireSerializer>(WireSerializer.Types)}}
            akka {
              actor.provider = cluster
              actor.serializers {
                proto = {{Hocon.TypeName<RefusingSerializer>()}}
                daemon-create = {{Hocon.TypeName<RefusingSerializer>()}}
                akka-misc = {{Hocon.TypeName<RefusingSerializer>()}}
                akka-system-msg = {{Hocon.TypeName<RefusingSerializer>()}}
              }
              remote {
                untrusted-mode = on
                trusted-selection-paths = ["/user/{{Gateway}}", "/system/cluster/core/daemon", "/system/cluster/heartbeatReceiver"]
                startup-timeout = 60s
                retry-gate-closed-for = 1s
                flush-wait-on-shutdown = 300ms
                enabled-transports = ["akka.remote.tls"]
                tls {
                  transport-class = {{Hocon.TypeName<TlsTransport>()}}
                  applied-adapters = []
                }
              }
              cluster {
                roles = [{{role}}]
                downing-provider-class = ""
                run-coordinated-shutdown-when-down = off
                retry-unsuccessful-join-after = 3s
                log-info-verbose = off
              }
            }
            """;
}
