using PuppeteerSharp;

namespace Chemotaxis.Tests;

/// <summary>A page in headless Chromium, with all that went wrong on it and all that it asked for.</summary>
internal sealed class Browser(IBrowser browser, IPage page) : IAsyncDisposable
{
    public IPage Page => page;
    public List<string> Errors { get; } = [];
    public List<string> Requests { get; } = [];

    public static async Task<Browser> OpenAsync(string pathOrUrl)
    {
        var chromium = await Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = Repository.Need("chromium"),
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-background-networking",
                    "--disable-component-update",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                ],
                DefaultViewport = new() { Width = 1280, Height = 900 },
                Timeout = 120_000,
            }
        );
        var opened = new Browser(chromium, await chromium.NewPageAsync());
        opened.Page.DefaultTimeout = 120_000;
        opened.Page.PageError += (_, error) => opened.Errors.Add(error.Message);
        opened.Page.Dialog += (_, dialog) => opened.Errors.Add($"dialog: {dialog.Dialog.Message}");
        opened.Page.Console += (_, line) =>
            opened.Errors.AddRange(line.Message.Type == ConsoleType.Error ? [line.Message.Text] : []);
        opened.Page.Request += (_, request) =>
            opened.Requests.AddRange(
                request.Request.Url.StartsWith("data:", StringComparison.Ordinal) ? [] : [request.Request.Url]
            );
        await opened.Page.GoToAsync(new Uri(pathOrUrl).AbsoluteUri);
        return opened;
    }

    public Task<int> CountAsync(string selector) =>
        page.EvaluateFunctionAsync<int>("selector => document.querySelectorAll(selector).length", selector);

    public Task<string> TextAsync(string selector) =>
        page.EvaluateFunctionAsync<string>(
            "selector => [...document.querySelectorAll(selector)].map(each => each.textContent).join('|')",
            selector
        );

    public async Task WaitForTextAsync(string selector, string text)
    {
        for (var tries = 0; tries < 600 && !(await TextAsync(selector)).Contains(text); tries++)
            await Task.Delay(200);
        Assert.Contains(text, await TextAsync(selector));
    }

    public ValueTask DisposeAsync() => browser.DisposeAsync();
}
