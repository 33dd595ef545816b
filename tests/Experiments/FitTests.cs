namespace Chemotaxis.Tests;

[Slow, Collection(nameof(Processes))]
public class FitTests : Sandbox
{
    private const string Model =
        "[parameters]\nwind = 0.6\nidle = 0\n[model]\ncells = 1\ndt = 0.05\nequations = 'push = [wind, 0]'\n";

    private string[] Fit(string name, string ranges, params string[] options)
    {
        File.WriteAllText(
            PathOf($"{name}.toml"),
            $"{Model}[fit]\nrounds = 3\nsimulations = 80\nranges = {{ {ranges} }}\n[[fit.data]]\ntracks = 'movie'"
        );
        return ["fit", $"{name}.toml", "--out", name, "--json", .. options];
    }

    [Fact]
    public void A_typed_model_is_fitted_alike_on_any_schedule_and_its_faults_are_named()
    {
        Run("movie", $"replicates = 40\n{Model}sample_every = 0.25\n[output]\ncells = 'all'").Exits();
        const string ranges = "wind = [-2, 2], sigma = [0.3, 3], idle = [0, 1]";
        var found = Tool(Fit("here", ranges)).Exits().Says("idle is not constrained").Json.GetProperty("parameters");
        Assert.All([("wind", 0.6), ("sigma", 1.0)], truth =>
        {
            double Of(string key) => found.GetProperty(truth.Item1).GetProperty(key).GetDouble();
            Assert.InRange(Of("high") - Of("low"), 0, 0.45);
            Assert.Equal(truth.Item2, Of("median"), Of("high") - Of("low"));
        });

        // Through a node, and killed on the way.
        var spread = Fit("there", ranges, "--threads", "0", "--listen", $"127.0.0.1:{FreePort()}");
        var first = Tool(spread).Says("Listening");
        var node = Tool("node", "--join", "there", "--threads", "1");
        first.Says("round-2").Kill();
        node.Kill();
        Tool(Fit("there", ranges)).Exits();
        Assert.Equal(
            File.ReadAllBytes(PathOf("here/posterior.parquet")),
            File.ReadAllBytes(PathOf("there/posterior.parquet"))
        );
        Assert.Equal(1, Duck.Number($"select sum(weight) from '{PathOf("here/posterior.parquet")}'"), 1e-9);

        Tool(Fit("wrong", "wind = [1.5, 3]"))
            .Exits()
            .Says("cannot produce the data")
            .Says("velocity of lone cells")
            .Says("lower edge");
        Tool(Fit("movie", ranges)).Fails(2, "not empty");
    }
}
