using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;

namespace Chemotaxis.Report;

/// <summary>
/// A read-only web server on loopback. Other users of a login node can reach it too, so all but /healthz needs the
/// token.
/// </summary>
internal sealed class Dashboard : IDisposable
{
    private readonly HttpListener listener = new() { IgnoreWriteExceptions = true };
    private readonly Lock drawing = new();
    private readonly string name,
        token;
    private readonly Func<Snapshot?> latest;
    private (long Until, Html View) drawn;

    /// <param name="port">Zero for any free one.</param>
    /// <param name="token">Null for a new random one.</param>
    public Dashboard(int port, string? token, string name, Func<Snapshot?> latest)
    {
        this.token = token ?? RandomNumberGenerator.GetHexString(32, lowercase: true);
        this.name = name;
        this.latest = latest;
        try
        {
            // Trying the port first finds a free one, and gives a taken one its proper error.
            using (var trial = new TcpListener(IPAddress.Loopback, port))
            {
                trial.Start();
                port = ((IPEndPoint)trial.LocalEndpoint).Port;
            }
            listener.Prefixes.Add($"http://127.0.0.1:{port}/");
            if (Dns.GetHostAddresses("localhost") is [var first, ..] && first.Equals(IPAddress.Loopback))
                listener.Prefixes.Add($"http://localhost:{port}/");
            listener.Start();
        }
        catch (Exception fault) when (fault is SocketException or HttpListenerException)
        {
            throw new RunFailedException(
                $"Cannot serve the dashboard on port {port}: {fault.Message}. Give --dashboard another port, "
                    + "or 0 for any free one."
            );
        }
        // A token that was given is a secret of the user's, and stays out of the log.
        Url = $"http://127.0.0.1:{port}/?token={(token is null ? this.token : "YOUR_TOKEN")}";
        _ = ServeAsync();
    }

    public string Url { get; }

    public void Dispose() => listener.Abort();

    private async Task ServeAsync()
    {
        // It ends with an exception, once the listener is closed.
        while (true)
        {
            var context = await listener.GetContextAsync();
            _ = Task.Run(() => Respond(context));
        }
    }

    private void Respond(HttpListenerContext context)
    {
        using var response = context.Response;
        // On Unix, disposing would send a second, empty answer down a connection that is kept alive.
        response.KeepAlive = false;
        // This status goes out if the answer throws.
        response.StatusCode = 500;
        (response.StatusCode, var type, var body) = Answer(context.Request);
        response.ContentType = $"{type}; charset=utf-8";
        response.Headers.Add("Cache-Control", "no-store");
        response.Headers.Add("Referrer-Policy", "no-referrer");
        response.Headers.Add("X-Content-Type-Options", "nosniff");
        response.Close(context.Request.HttpMethod == "HEAD" ? [] : Encoding.UTF8.GetBytes(body), willBlock: true);
    }

    private (int Status, string Type, string Body) Answer(HttpListenerRequest request) =>
        request.Url?.AbsolutePath switch
        {
            _ when request.HttpMethod is not ("GET" or "HEAD") => (405, "text/plain", "The dashboard is read-only.\n"),
            "/healthz" => (200, "text/plain", "ok\n"),
            _ when !IsToken(request.QueryString["token"])
                    && !IsToken(
                        request.Headers["Authorization"]?.Replace("Bearer ", "", StringComparison.OrdinalIgnoreCase)
                    ) => (403, "text/plain", "Open the whole address that the run printed, with its token.\n"),
            "/" => (200, "text/html", DashboardView.Page(name, View())),
            "/view" => (200, "text/html", View().ToString()),
            "/metrics" => (200, "text/plain; version=0.0.4", Metrics.Render(latest()?.Status ?? RunStatus.Starting)),
            _ => (404, "text/plain", "There is no such page.\n"),
        };

    private bool IsToken(string? offered) =>
        offered is not null
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(offered), Encoding.UTF8.GetBytes(token));

    /// <summary>Drawn at most once a second, however many people watch.</summary>
    private Html View()
    {
        lock (drawing)
        {
            if (Environment.TickCount64 >= drawn.Until)
            {
                drawn.View = DashboardView.Render(latest());
                drawn.Until = Environment.TickCount64 + 1000;
            }
            return drawn.View;
        }
    }
}
