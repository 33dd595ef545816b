using System.Diagnostics;

namespace Chemotaxis.Equations;

/// <summary>Which random functions an expression may call.</summary>
internal enum Chance
{
    None,

    /// <summary><c>normal()</c> and <c>uniform()</c>.</summary>
    OfStarts,

    /// <summary><c>xi()</c>.</summary>
    OfRates,
}

/// <summary>Checks expressions, and turns them into nodes of a graph. This part gives names their meaning.</summary>
/// <param name="builtIn">The terms that the user has not replaced, with <c>q</c> and <c>v</c>.</param>
internal sealed partial class Lowering(
    Graph graph,
    EquationSet equations,
    IReadOnlyDictionary<string, Expression> builtIn
)
{
    private readonly Dictionary<string, Value> known = [];

    /// <summary>The names that are being worked out, the outermost first.</summary>
    private readonly List<string> open = [];

    private readonly int nodesBefore = graph.Count;
    private Place? lastOfUser;
    private Chance chance;
    private int depth;

    /// <summary>
    /// Whether this is the moment before the first step: variables are then their starts, and p is zero.
    /// </summary>
    public bool IsAtStart { get; init; }

    /// <summary>Whether <c>v</c> is an input, and not worked out from the forces.</summary>
    public bool UsesStepVelocity { get; init; }

    /// <summary>The names whose values have been needed so far, with those values.</summary>
    public IReadOnlyDictionary<string, Value> Known => known;

    /// <summary>The random numbers that have been called for, each with a stream of its own.</summary>
    public List<Node> Draws { get; } = [];

    /// <summary>The value of an expression that each cell has.</summary>
    public Value OfCell(Expression expression, Chance allowed = Chance.None)
    {
        var outer = chance;
        chance = allowed;
        var value = Lower(expression).Map(graph.AsNumber);
        chance = outer;
        RefusePairs(expression, value);
        return value;
    }

    public Value Named(string name, Place at)
    {
        if (known.TryGetValue(name, out var value))
            return value;
        if (open.Contains(name))
        {
            var circle = string.Join(", which needs ", open.Skip(open.IndexOf(name) + 1).Append(name));
            throw Mistake(at, $"This goes in a circle: {name} needs {circle}.");
        }
        var outer = chance;
        chance = Chance.None;
        open.Add(name);
        known[name] = Define(name, at);
        open.Remove(name);
        chance = outer;
        return known[name];
    }

    /// <summary>Refuses a number for a vector, and a vector for a number.</summary>
    public Value Expect(bool vector, Value value, Expression written, string subject)
    {
        if (value.IsVector == vector)
            return value;
        throw Mistake(
            written.At,
            vector
                ? $"{subject} must be a vector, and this is a number. Write [a, b], or multiply by a vector."
                : $"{subject} must be a number, and this is a vector. Take .x, .y, norm(…) or dot(…, …)."
        );
    }

    private Value Define(string name, Place at)
    {
        if (Given(name) is { } given)
            return given;
        if ((equations.Find(LineKind.Value, name)?.Right ?? builtIn.GetValueOrDefault(name)) is { } right)
        {
            if (!Vocabulary.Terms.Contains(name))
                return Lower(right);
            var value = name == "force" ? Lower(right).Map(graph.AsNumber) : OfCell(right);
            return Expect(Vocabulary.VectorTerms.Contains(name), value, right, name);
        }
        if (equations.Defines(name))
            return Variable(name);
        if (Vocabulary.Functions.ContainsKey(name))
            throw Mistake(at, $"{name} is a function, and needs brackets: {name}(…).");
        if (Vocabulary.IsReserved(name))
            throw Mistake(at, $"{name} has no value here.");
        return new(graph.Leaf(Op.Parameter, name));
    }

    private Value? Given(string name) =>
        name switch
        {
            "t" => new(graph.Leaf(Op.Time)),
            "pi" => new(graph.Constant(Math.PI)),
            "cell" => new(Input(Inputs.Cell)),
            "x" => new(Input(Inputs.X)),
            "y" => new(Input(Inputs.Y)),
            "r" => new(Input(Inputs.X), Input(Inputs.Y)),
            "p" => IsAtStart ? new(graph.Zero, graph.Zero) : new(Input(Inputs.PolarityX), Input(Inputs.PolarityY)),
            "v" when UsesStepVelocity => new(Input(Inputs.StepVelocityX), Input(Inputs.StepVelocityY)),
            "d" => new(graph.Leaf(Op.Distance)),
            "u" => new(graph.UnitX, graph.UnitY),
            _ => null,
        };

    private Value Variable(string name)
    {
        var isVector = equations.Kinds.IsVector(name);
        if (!IsAtStart)
            return isVector ? new(Input($"{name}.x"), Input($"{name}.y")) : new(Input(name));
        if (equations.Find(LineKind.Start, name) is { } start)
            return OfCell(start.Right, Chance.OfStarts);
        return new(graph.Zero, isVector ? graph.Zero : null);
    }

    private Node Input(string name) => graph.Leaf(Op.Input, name);

    private Value Lower(Expression expression)
    {
        var outer = lastOfUser;
        if (!expression.At.Source.IsBuiltIn)
            lastOfUser = expression.At;
        depth++;
        if (depth > EquationLimits.Depth)
            throw TooDeep(expression.At);
        var value = expression switch
        {
            Number number => new(graph.Constant(number.Value)),
            Name { OfNeighbour: true } name => OfNeighbour(name),
            Name name => Named(name.Text, name.At),
            VectorOf vector => new(NumberOf(vector.X, "A component"), NumberOf(vector.Y, "A component")),
            Component component => ComponentOf(component),
            Unary unary => Apply(unary),
            Binary binary => Apply(binary),
            Comparison chain => Compare(chain),
            Call call => Apply(call),
            _ => throw new UnreachableException(),
        };
        CheckLimits(expression.At, value);
        depth--;
        lastOfUser = outer;
        return value;
    }

    private Value OfNeighbour(Name name)
    {
        var own = Named(name.Text, name.At);
        if (own.IsForPairs)
            throw Mistake(name.At, $"{name.Text} belongs to the pair, and not to either cell. Leave out [j].");
        return own.Map(node => node.IsShared ? node : graph.Make(Op.Neighbour, graph.AsNumber(node)));
    }

    /// <summary>Points at the name that makes an expression one for pairs.</summary>
    private void RefusePairs(Expression expression, Value value)
    {
        if (!value.IsForPairs)
            return;
        var summed = expression
            .Descendants()
            .Where(part => part is Call { Function: "sum" })
            .SelectMany(sum => sum.Descendants());
        var culprit = expression.Descendants().Except(summed).OfType<Name>().First(name => Lower(name).IsForPairs);
        throw Mistake(
            culprit.At,
            $"{Printer.Text(culprit)} has a value only for a pair of cells. Use it in force, or inside sum(…)."
        );
    }

    private void CheckLimits(Place at, Value value)
    {
        if (value.Components.Any(node => node.Depth > EquationLimits.Depth))
            throw TooDeep(at);
        if (value.Components.Any(node => node.Passes > EquationLimits.Passes))
            throw Mistake(at, $"Sums and means build on each other past the limit of {EquationLimits.Passes} passes.");
        if (graph.Count - nodesBefore > EquationLimits.Operations)
            throw Mistake(at, $"The equations are past the limit of {EquationLimits.Operations:N0} operations.");
    }

    private EquationException TooDeep(Place at) =>
        Mistake(at, $"Operations build on each other past the limit of {EquationLimits.Depth} levels.");

    /// <summary>A mistake that shows in a built-in term comes from a line that the user typed.</summary>
    private EquationException Mistake(Place at, string message)
    {
        var typed = lastOfUser
            ?? equations.Lines.Select(line => (Place?)line.At).FirstOrDefault(place => place is not null);
        return (at.Source.IsBuiltIn ? typed ?? at : at).Mistake(message);
    }
}
