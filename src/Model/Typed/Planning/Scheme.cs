namespace Chemotaxis.Model;

/// <summary>What every time-stepping scheme for typed equations needs, as nodes and programs.</summary>
internal abstract class Scheme
{
    /// <summary>Parameters that the integrator supplies. No user can spell their names.</summary>
    public const string Step = "(step)",
        WholeStep = "(whole step)",
        DriftTau = "(drift tau)";

    private readonly List<(Node Input, Node Rate)> changing;

    protected Scheme(CheckedModel model, Planner planner)
    {
        Model = model;
        Planner = planner;
        H = Graph.Leaf(Op.Parameter, Step);
        NoiseDriven = new(Input("(noise).x", CellBlock.NoiseAt), Input("(noise).y", CellBlock.NoiseAt.Next));
        // The rates' own streams are numbered from 1.
        Kick = new(Graph.Leaf(Op.Kick, value: -1), Graph.Leaf(Op.Kick, value: 0));
        changing =
        [
            .. model
                .Variables.Select(each => (each.Input, each.Rate))
                .Where(each => each.Rate is not null)
                .Cast<(Node, Node)>(),
        ];
    }

    /// <summary>Sets polarities and variables, for cells that have been placed.</summary>
    public KernelProgram Start { get; protected set; } = null!;

    /// <summary>Gives each cell the velocity that is averaged.</summary>
    public KernelProgram Sample { get; protected set; } = null!;

    /// <summary>Stores the noise-free rate of each number that the scheme steps explicitly.</summary>
    public KernelProgram Rates { get; private set; } = null!;

    public IReadOnlyList<(Location Value, Location Rate)> Stepped { get; private set; } = [];

    /// <summary>The nodes that are in memory, and true, between two steps.</summary>
    public IReadOnlySet<Node> Current { get; protected set; } = null!;

    protected CheckedModel Model { get; }
    protected Graph Graph => Model.Graph;
    protected Planner Planner { get; }
    protected Node H { get; }

    /// <summary>The part of the polarity that noise alone drives.</summary>
    protected Value NoiseDriven { get; }
    protected Value Kick { get; }

    /// <summary>What the noise adds to the polarity in one step.</summary>
    protected Value PolarityKick =>
        Kick.Map(normal => Graph.Multiply(normal, Graph.Multiply(Model.Noise, Graph.Make(Op.Sqrt, Graph.Add(H, H)))));

    protected static IEnumerable<Store> Into(Location first, Value value) =>
        value.Components.Select((node, k) => new Store(k == 0 ? first : first.Next, node));

    protected IEnumerable<Store> Replace(Value inputs, Value values) =>
        inputs.Components.Zip(values.Components, (input, value) => new Store(Planner.Places[input], value));

    protected Node Input(string name, Location place)
    {
        var node = Graph.Leaf(Op.Input, name);
        Planner.Places[node] = place;
        return node;
    }

    /// <summary>value + step × rate, rounded once.</summary>
    protected Node Advanced(Node value, Node rate) => Graph.Make(Op.MultiplyAdd, H, rate, value);

    /// <summary>One step of Euler's for the polarity and the variables, with their noise.</summary>
    protected IEnumerable<Store> EulerStep() =>
        [
            .. Replace(Model.Polarity, Model.Polarity.Zip(PolarityKick, Graph.Add).Zip(Model.PolarityRate, Advanced)),
            .. changing.Select(variable => new Store(
                Planner.Places[variable.Input],
                Advanced(variable.Input, variable.Rate)
            )),
            .. WatchPersistence(),
        ];

    /// <summary>The polarity and the variables, each with its rate without noise.</summary>
    protected IEnumerable<(Node Input, Node Rate)> Drifts() =>
        [
            .. Model.Polarity.Components.Zip(Model.PolarityRate.Components),
            .. changing.Select(variable =>
                (variable.Input, Graph.Rewrite(variable.Rate, node => node.Op == Op.Kick ? Graph.Zero : null))
            ),
        ];

    /// <param name="more">What else the scheme sets, given the first polarity.</param>
    protected KernelProgram PlanStart(Func<Value, IEnumerable<Store>> more)
    {
        var noise = Kick.Map(normal => Graph.Multiply(normal, Model.StartSpread));
        var polarity = Model.StartPolarity.Zip(noise, Graph.Add);
        var hasNoPersistence = Graph.Make(
            Op.LessOrEqual,
            Model.NamesAtStart.GetValueOrDefault("persistence")?.X ?? Graph.One,
            Graph.Zero
        );
        Store[] stores =
        [
            .. Replace(Model.Polarity, polarity),
            .. Replace(NoiseDriven, noise),
            .. Model.Variables.Select(variable => new Store(Planner.Places[variable.Input], variable.Start)),
            new(CellBlock.TauVanishedAt, Graph.AsNumber(hasNoPersistence)),
            .. more(polarity),
        ];
        return Planner.Plan(stores, stored: []);
    }

    /// <param name="others">Stepped numbers beside the polarity and the variables, with their rates.</param>
    protected void PlanRates(IEnumerable<(Node Input, Node Rate)> others)
    {
        List<(Node Input, Node Rate)> all = [.. others, .. Drifts()];
        Stepped = all.ConvertAll(each => (Planner.Places[each.Input], Planner.NewColumn()));
        Rates = Planner.Plan([.. all.Zip(Stepped, (each, places) => new Store(places.Rate, each.Rate))], stored: []);
    }

    /// <summary>
    /// Below half a step, the polarity's decay would overshoot and grow. The rules have checked a plain tau.
    /// </summary>
    private IEnumerable<Store> WatchPersistence()
    {
        if (Model.Persistence == Graph.Leaf(Op.Parameter, "tau"))
            return [];
        var isTooShort = Graph.Make(Op.LessOrEqual, Model.Persistence, Graph.Multiply(H, Graph.Constant(0.5)));
        return
        [
            new(
                CellBlock.TauVanishedAt,
                Graph.Select(isTooShort, Graph.One, Input("(tau vanished)", CellBlock.TauVanishedAt))
            ),
        ];
    }
}
