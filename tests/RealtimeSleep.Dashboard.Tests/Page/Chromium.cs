using Microsoft.Playwright;

namespace RealtimeSleep.Dashboard.Tests.Page;

/// <summary>One headless browser for a class of tests, started by the first that needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private IPlaywright? _playwright;
    private IBrowser? _browser;

    public async Task<IPage> NewPhone()
    {
        string program = Prerequisites.Program("chromium");
        _playwright ??= await Playwright.CreateAsync();
        _browser ??= await _playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = program,
            Args =
            [
                "--disable-gpu", "--disable-quic", "--no-first-run",
                "--disable-background-networking", "--disable-component-update", "--disable-sync",
            ],
        });
        IPage page = await _browser.NewPageAsync(new() { ViewportSize = new() { Width = 360, Height = 640 } });
        page.SetDefaultTimeout((float)Eventually.Deadline.TotalMilliseconds);
        Assertions.SetDefaultExpectTimeout((float)Eventually.Deadline.TotalMilliseconds);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        if (_browser is not null)
            await _browser.DisposeAsync();
        _playwright?.Dispose();
    }
}
