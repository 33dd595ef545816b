using System.Net;
using System.Text.RegularExpressions;
using Chemotaxis.Report;

namespace Chemotaxis.Tests;

[Slow, Collection(nameof(Processes))]
public class PageTests : Sandbox
{
    private const string Hostile = "</script><img src=x onerror=alert(1)>&\" 細胞";

    [Fact]
    public async Task The_report_and_the_animation_work_offline_and_keep_names_as_text()
    {
        const string name = "<b onclick=x>&amp;";
        Run(
                name,
                $$"""
                replicates = 20
                points = [{ label = '{{Hostile}}', cells = 9 }, { label = 'failing', cells = 1, regulates = 'persistence', gradient = 1 }]
                model = { integrator = 'stabilized' }
                output = { tracks = 3, analyses = ['velocity_in_time'] }
                """
            )
            .Exits(3)
            .Says("report.html");
        await using (var report = await Browser.OpenAsync(Folder(name).Report))
        {
            Assert.Equal(name, await report.TextAsync("h1"));
            Assert.Contains(Hostile, await report.TextAsync("#points td"));
            Assert.Contains(Hostile, await report.TextAsync("svg text"));
            Assert.Contains("tau_vanished", await report.TextAsync("#failures"));
            Assert.Equal((5, 0), (await report.CountAsync(".charts svg"), await report.CountAsync("img, b")));
            Assert.Equal(2, await report.CountAsync("script"));
            Assert.Empty(report.Errors);
            Assert.Single(report.Requests);
        }

        Assert.Contains(
            "bit for bit",
            Tool(
                    "replay",
                    name,
                    "--point",
                    Summary.Read(Folder(name))[0].Point.Id[..7],
                    "--replicate",
                    "17",
                    "--out",
                    "film.html"
                )
                .Exits()
                .Output
        );
        await using var film = await Browser.OpenAsync(PathOf("film.html"));
        Task<string> Picture() =>
            film.Page.EvaluateExpressionAsync<string>("document.getElementById('stage').toDataURL()");
        var atStart = await Picture();
        await film.Page.FocusAsync("#time");
        await film.Page.Keyboard.PressAsync("End");
        Assert.Equal("t = 6", await film.TextAsync("#clock"));
        Assert.NotEqual(atStart, await Picture());
        await film.Page.ClickAsync("#play");
        await film.WaitForTextAsync("#clock", "t = 1");
        Assert.Equal($"{Hostile}: 9 rigid cells, replicate 17", await film.TextAsync("h1"));
        Assert.Empty(film.Errors);
        Assert.Single(film.Requests);
    }

    [Fact]
    public async Task A_reader_picks_a_plot_reads_a_dot_and_saves_the_figure()
    {
        Run(
                "out",
                "replicates = 4\n[model]\nintegrator = 'stabilized'\nduration = 0.5\n[sweep]\nbeta = [5, 10, "
                    + "20]\ncells = [2, 7]\ntau = [1, 2]"
            )
            .Exits();
        await using var report = await Browser.OpenAsync(Folder("out").Report);
        Assert.Contains("tau = 2", await report.TextAsync("#explorer text"));

        await report.Page.SelectAsync("[name=quantity]", "speed");
        await report.Page.HoverAsync("#explorer [aria-label=dot] circle");
        await report.WaitForTextAsync("#readout", "speed = ");
        var readout = await report.TextAsync("#readout");
        var row = Summary.Read(Folder("out")).Single(row => readout.Contains(row.Point.Id));
        Assert.Equal(row[Statistic.Speed].Value.Value, double.Parse(readout.Split(' ')[2]), 1e-3);

        await report.Page.SelectAsync("[name=y]", "cells");
        Assert.Equal(12, await report.CountAsync("#explorer [aria-label=cell] rect"));
        var saved = await report.Page.EvaluateExpressionAsync<string>("decodeURIComponent(svgAddress().split(',')[1])");
        Assert.Contains("speed (D/τ₀)", System.Xml.Linq.XElement.Parse(saved).Value);
        Assert.Empty(report.Errors);
        Assert.Single(report.Requests);
    }

    [Fact]
    public void A_replay_at_another_rate_is_the_stored_trajectory()
    {
        Run("out", "replicates = 6\n[model]\ncells = 12\nduration = 0.5\n[output]\ncells = 6").Exits();
        var id = Summary.Read(Folder("out"))[0].Point.Id;
        Tool("replay", "out", "--point", id, "--replicate", "5", "--sample-every", "0.01", "--out", "r.parquet")
            .Exits();
        Assert.Equal(51 * 12, Duck.Number($"select count(*) from '{PathOf("r.parquet")}'"));
        Assert.Equal(
            11 * 12,
            Duck.Number(
                $"select count(*) from (from '{PathOf("r.parquet")}' intersect from '{PathOf("out")}/cells/*.parquet')"
            )
        );

        Assert.Contains(
            "no row",
            Tool("replay", "out", "--point", id, "--replicate", "1000", "--out", "r.xyz").Exits().Output
        );
        var lines = File.ReadAllLines(PathOf("r.xyz"));
        Assert.Equal((11 * 14, "12", 10), (lines.Length, lines[14], lines[16].Split(' ').Length));
        Tool("replay", "out", "--point", "p0000000", "--out", "r.xyz").Fails(2, "No point");
        Tool("replay", "out", "--point", id, "--out", "r.avi").Fails(2, ".html");

        // A whole part, with a row that this release would not compute.
        var part = Folder("out").FilesOf(Tables.Trajectories)[0];
        var stored = RecordBatches.Read(Tables.Trajectories, part).ToList();
        stored[0].Rows.Values[Tables.Trajectories.IndexOf("vx")] += 1e-9;
        using (var file = File.Create(PathOf("changed")))
            ParquetFile.Write(
                file,
                RecordBatches.FromRows(Tables.Trajectories, stored),
                Provenance.Of(part),
                (Part.TablesKey, Tables.Trajectories.Name)
            );
        File.Delete(part);
        File.Move(PathOf("changed"), Path.Combine(Path.GetDirectoryName(part), PartFile.NameFor(2, PathOf("changed"))));
        Tool("replay", "out", "--point", id, "--replicate", $"{stored[0].Rows.ReplicateOf(0)}", "--out", "wrong.xyz")
            .Fails(1, "differs");
    }

    [Fact]
    public async Task The_dashboard_needs_its_token_and_shows_a_node_drop_out()
    {
        Repository.Need("chromium");
        var run = Run("out", Make.Mixed(1_000_000), "--threads", "0", "--listen", "127.0.0.1:0", "--dashboard", "0")
            .Says("Listening");
        var url = new Uri(Regex.Match(run.Error, @"http://\S+").Value);
        await using var page = await Browser.OpenAsync(url.AbsoluteUri);
        await page.WaitForTextAsync("#progress", "waiting for nodes");
        var node = Tool("node", "--join", "out", "--threads", "1");
        await page.WaitForTextAsync("#progress", " left");
        await page.WaitForTextAsync("svg text", "Chemotactic index");
        await page.WaitForTextAsync("#nodes", "working");

        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
        foreach (var path in (string[])["/", "/view", "/metrics", "/?token=wrong"])
            Assert.Equal(HttpStatusCode.Forbidden, (await client.GetAsync(new Uri(url, path))).StatusCode);
        Assert.Equal(HttpStatusCode.MethodNotAllowed, (await client.PostAsync(url, new StringContent(""))).StatusCode);
        Assert.Equal("ok\n", await client.GetStringAsync(new Uri(url, "/healthz")));
        client.DefaultRequestHeaders.Authorization = new("Bearer", url.Query["?token=".Length..]);
        Assert.Matches(
            @"chemotaxis_trajectories_done [1-9](.|\n)*chemotaxis_node_up\{node="".+""\} 1",
            await client.GetStringAsync(new Uri(url, "/metrics"))
        );

        node.Kill();
        await page.WaitForTextAsync("#nodes", "unreachable");
        Assert.Empty(page.Errors);
        Assert.All(page.Requests, request => Assert.StartsWith(url.GetLeftPart(UriPartial.Authority), request));
        run.Signal("TERM").Exits(143);
        await page.WaitForTextAsync("#notice", "has ended");
    }

    [Theory]
    [InlineData("[model]\ncells = 7", "Ring Points")]
    [InlineData("[sweep]\ncells = [1, 2, 7]", "Line Points")]
    [InlineData("[sweep]\ncells = [1, 2, 7]\npreset = ['rigid', 'nonrigid']", "Line Points Line Points")]
    [InlineData(
        "[sweep]\npreset = ['rigid', 'nonrigid']\nadhesion = { from = 10, to = 400, step = 10 }",
        "Line Points Line Points"
    )]
    [InlineData("[sweep.zip]\ntau = [1, 2, 3, 4, 5, 6]\nsigma = [6, 5, 4, 3, 2, 1]", "Line Points")]
    [InlineData("[sweep]\ntau = { from = 1, to = 2, count = 10 }\nbeta = { from = 1, to = 2, count = 10 }", "Heat")]
    [InlineData("[design]\nmethod = 'sobol'\ncount = 16\nranges = { tau = [1, 2], beta = [1, 2] }", "Points")]
    [InlineData(
        "[design]\nmethod = 'sobol'\ncount = 16\nranges = { tau = [1, 2], beta = [1, 2] }\n"
            + "[sweep]\nregulates = ['cil', 'persistence']",
        "Points Points"
    )]
    [InlineData(
        "[sweep]\nshape = ['dimer', 'trimer', 'chain', 'hook', 'triangle']\nregulates = ['cil', "
            + "'persistence']\ntau = [1, 2, 3]",
        "Line Points Line Points Line Points Line Points Line Points"
    )]
    public void Charts_follow_what_was_swept(string campaign, string marks)
    {
        var rows = Make.Campaign(campaign)
            .Points.Select(each => SummaryRow.Of(new(each.Point, null), Accumulator.Empty, Statistic.BuiltIn))
            .ToList();
        Assert.All(new SweepCharts(rows, Labels.Model).Choose(), chart =>
        {
            Assert.Equal(marks, string.Join(' ', chart.Traces.Select(trace => trace.Mark)));
            Assert.Contains(chart.Title, SvgText.ForPage(chart, "a"));
        });
    }
}
