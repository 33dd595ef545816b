namespace Chemotaxis.Equations;

/// <summary>One number that each cell carries: a variable, or a component of one.</summary>
/// <param name="Rate">With its white noise; null if it stays fixed.</param>
internal sealed record Variable(Node Input, Node Start, Node? Rate);

/// <summary>
/// A user's equations together with the terms that they leave alone, checked, and as nodes of one graph.
/// </summary>
internal sealed class CheckedModel
{
    private static readonly Source Frame = new("", File: "");

    private readonly Dictionary<string, Expression> terms;
    private readonly Lowering running;

    /// <param name="builtIn">The text of each term, for where the equations do not replace it.</param>
    /// <param name="usesStepVelocity">Whether <c>v</c> stands for the velocity over the last step.</param>
    public CheckedModel(EquationSet equations, IReadOnlyDictionary<string, string> builtIn, bool usesStepVelocity)
    {
        Equations = equations;
        terms = builtIn.ToDictionary(term => term.Key, term => BuiltIn(term.Value));
        terms["q"] = BuiltIn("sum(u)");
        terms["v"] = BuiltIn("p + sum(force * u) + push");
        // The typed lines come first, so that a mistake is found in the line that has it.
        var plain = new Lowering(Graph, equations, terms);
        foreach (var line in equations.Lines.Where(line => line.Kind == LineKind.Value))
            plain.Named(line.Name, line.At);
        running = usesStepVelocity ? new(Graph, equations, terms) { UsesStepVelocity = true } : plain;

        var starting = new Lowering(Graph, equations, terms) { IsAtStart = true };
        Variables = [.. equations.Variables.SelectMany(name => VariablesOf(name, starting))];
        Position = Of("r");
        Polarity = Of("p");
        Contacts = Of("q");
        Forces = Of("sum(force * u)");
        Push = Of("push");
        Persistence = Of("persistence").X;
        Noise = Of("noise").X;
        PolarityRate = Of("cil * q + drive - p * (1 / persistence)");

        var typedStart = equations.Find(LineKind.Start, "p")?.Right;
        StartSpread = typedStart is null ? starting.OfCell(BuiltIn("noise * sqrt(persistence)")).X : Graph.Zero;
        var start = typedStart ?? BuiltIn("persistence * (cil * q + drive)");
        StartPolarity = starting.Expect(vector: true, starting.OfCell(start, Chance.OfStarts), start, "p(0)");
        StartMotion = starting.OfCell(BuiltIn("v"));
        StartDraws = starting.Draws;
        Kicks = running.Draws.Count;
        NamesUsed = [.. plain.Known.Keys.Concat(running.Known.Keys).Concat(starting.Known.Keys)];
        NamesAtStart = starting.Known;
    }

    public EquationSet Equations { get; }

    /// <summary>It is not safe for threads. Whoever adds to it once the model is shared must lock it.</summary>
    public Graph Graph { get; } = new();

    public IReadOnlyList<Variable> Variables { get; }
    public Value Position { get; }
    public Value Polarity { get; }
    public Value Contacts { get; }

    /// <summary>The sum of the pair forces on a cell.</summary>
    public Value Forces { get; }
    public Value Push { get; }
    public Node Persistence { get; }
    public Node Noise { get; }

    /// <summary>dp/dt without its noise.</summary>
    public Value PolarityRate { get; }

    /// <summary>p(0) is this, plus <see cref="StartSpread"/> times a standard normal vector.</summary>
    public Value StartPolarity { get; }
    public Node StartSpread { get; }

    /// <summary>The velocity at the start, without the polarity.</summary>
    public Value StartMotion { get; }
    public IReadOnlyList<Node> StartDraws { get; }

    /// <summary>How many times the rates call <c>xi()</c>. Those streams are numbered from 1.</summary>
    public int Kicks { get; }

    /// <summary>Every name that the motion, or a typed line, needs: terms and parameters among them.</summary>
    public HashSet<string> NamesUsed { get; }

    public IReadOnlyDictionary<string, Value> Names => running.Known;
    public IReadOnlyDictionary<string, Value> NamesAtStart { get; }

    /// <summary>A user's expression for each cell, such as an observable.</summary>
    /// <remarks>It gets a lowering of its own, so that nothing it names counts as used by the model.</remarks>
    public Node Observe(Expression expression, string subject)
    {
        var observing = new Lowering(Graph, Equations, terms) { UsesStepVelocity = running.UsesStepVelocity };
        return observing.Expect(vector: false, observing.OfCell(expression), expression, subject).X;
    }

    private Value Of(string builtIn) => running.OfCell(BuiltIn(builtIn));

    private static Expression BuiltIn(string text) => Parser.Expression(Frame with { Text = text });

    private IEnumerable<Variable> VariablesOf(string name, Lowering starting)
    {
        var rateLine = Equations.Find(LineKind.Rate, name);
        var at = (rateLine ?? Equations.Find(LineKind.Start, name))?.At ?? default;
        var start = starting.Named(name, at);
        var input = running.Named(name, at);
        var rate = rateLine is null
            ? null
            : running.Expect(
                input.IsVector,
                running.OfCell(rateLine.Right, Chance.OfRates),
                rateLine.Right,
                $"Like {name}, its rate"
            );
        if (rate?.Components.All(Calculus.IsLinearInKicks) == false)
            throw at.Mistake(
                "xi() may enter a rate only to the first power: added, or multiplied by what has no xi()."
            );
        return input.Components.Select(
            (node, k) => new Variable(node, start.Components.ElementAt(k), rate?.Components.ElementAt(k))
        );
    }
}
