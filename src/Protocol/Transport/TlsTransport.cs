using System.Collections.Concurrent;
using System.Net;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Remote.Transport;

namespace Chemotaxis.Protocol;

/// <param name="bind">An address of this machine.</param>
/// <param name="advertise">The name by which the others reach it.</param>
internal sealed class TlsSetup(Endpoint bind, string advertise, Identity identity) : Setup
{
    public Endpoint Bind => bind;
    public string Advertise => advertise;
    public Identity Identity => identity;
}

/// <summary>
/// Carries Akka's frames over mutual TLS, with the same bytes on the wire as its own transport. That one dials only one
/// address of a name, keeps any number of connections that never authenticate, and shuts down when a handshake fails.
/// </summary>
internal sealed class TlsTransport : Transport, IDisposable
{
    public const string Scheme = "ssl.tcp";

    private readonly ConcurrentDictionary<TlsAssociation, bool> open = new();
    private readonly TlsSetup setup;
    private readonly TlsListener listener;
    private readonly Address own;

    public TlsTransport(ActorSystem system, Config config)
    {
        System = system;
        Config = config;
        SchemeIdentifier = Scheme;
        MaximumPayloadBytes = TlsAssociation.MostFrameBytes;
        setup = system.Settings.Setup.Get<TlsSetup>().Value;
        listener = new(new(IPAddress.Parse(setup.Bind.Host), setup.Bind.Port), setup.Identity);
        own = AddressOf(new(setup.Advertise, listener.Port));
    }

    public override Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen()
    {
        var handler = new TaskCompletionSource<IAssociationEventListener>(
            TaskCreationOptions.RunContinuationsAsynchronously
        );
        _ = AcceptAsync(handler.Task);
        return Task.FromResult((own, handler));
    }

    public override bool IsResponsibleFor(Address remote) => true;

    public override async Task<AssociationHandle> Associate(Address remoteAddress)
    {
        try
        {
            var connection = await Tls.ConnectAsync(
                ActorSystems.EndpointOf(remoteAddress),
                setup.Identity,
                CancellationToken.None
            );
            return Open(connection, remoteAddress);
        }
        catch (Exception fault) when (Tls.IsFailure(fault))
        {
            throw new InvalidAssociationException($"Cannot reach {remoteAddress}: {fault.Message}", fault);
        }
    }

    public override Task<bool> Shutdown()
    {
        Dispose();
        return Task.FromResult(true);
    }

    public void Dispose()
    {
        listener.Dispose();
        foreach (var association in open.Keys)
            association.Close();
    }

    private async Task AcceptAsync(Task<IAssociationEventListener> ready)
    {
        var handler = await ready;
        await listener.AcceptAsync(connection =>
        {
            var caller = AddressOf(new(connection.Remote.Address.ToString(), connection.Remote.Port));
            handler.Notify(new InboundAssociation(Open(connection, caller)));
        });
    }

    private TlsAssociation Open(TlsConnection connection, Address remote)
    {
        var association = new TlsAssociation(connection, own, remote);
        open[association] = true;
        _ = association.RunAsync().ContinueWith(ended => open.TryRemove(association, out _), TaskScheduler.Default);
        return association;
    }

    private Address AddressOf(Endpoint endpoint) => new(Scheme, System.Name, endpoint.BracketedHost, endpoint.Port);
}
