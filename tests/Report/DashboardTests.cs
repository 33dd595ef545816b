using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;
using Chemotaxis.Report;

namespace Chemotaxis.Tests;

public class DashboardTests
{
    [Theory]
    [InlineData("GET /healthz", "200")]
    [InlineData("GET /metrics", "403")]
    [InlineData("GET /metrics?token=secret", "200")]
    [InlineData("HEAD /?token=secret", "200")]
    [InlineData("GET /other?token=secret", "404")]
    public async Task A_request_gets_exactly_one_answer(string request, string status)
    {
        using var dashboard = new Dashboard(0, "secret", "out", () => null);
        Assert.Equal([status], await StatusesAsync(dashboard, request));
    }

    [Fact]
    public async Task A_page_that_cannot_be_drawn_is_an_error()
    {
        using var dashboard = new Dashboard(0, "secret", "out", () => throw new InvalidOperationException());
        Assert.Equal(["500"], await StatusesAsync(dashboard, "GET /view?token=secret"));
    }

    /// <summary>Reads the bare socket to its end, because an HTTP client would stop at the first answer.</summary>
    private static async Task<string[]> StatusesAsync(Dashboard dashboard, string request)
    {
        var url = new Uri(dashboard.Url);
        using var client = new TcpClient(url.Host, url.Port);
        await client
            .GetStream()
            .WriteAsync(Encoding.ASCII.GetBytes($"{request} HTTP/1.1\r\nHost: {url.Authority}\r\n\r\n"));
        using var reader = new StreamReader(client.GetStream());
        var received = await reader.ReadToEndAsync().WaitAsync(TimeSpan.FromMinutes(1));
        return [.. Regex.Matches(received, @"HTTP/1\.1 (\d+)").Select(match => match.Groups[1].Value)];
    }
}
