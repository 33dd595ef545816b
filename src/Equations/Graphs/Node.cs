namespace Chemotaxis.Equations;

internal enum Op
{
    // Leaves
    Constant,
    Parameter,
    Time,

    /// <summary>A number that each cell has: a component of its position, of its polarity or of a variable.</summary>
    Input,
    Normal,
    Uniform,

    /// <summary>A standard normal number that is drawn anew at each step.</summary>
    Kick,
    Distance,
    SeparationX,
    SeparationY,

    // Over cells
    Neighbour,

    /// <summary>Of the first operand, over the other cells that are nearer than the second.</summary>
    Sum,
    Mean,

    // Within one lane
    Add,
    Subtract,
    Multiply,
    Divide,
    MultiplyAdd,
    Negate,
    Power,
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Tanh,
    Atan2,
    Abs,
    Min,
    Max,
    Select,

    // Tests
    Less,
    LessOrEqual,
    Equal,
    And,
    Or,
    Not,
}

/// <summary>What a value changes with. One that changes with nothing is fixed for a point.</summary>
[Flags]
internal enum Varies
{
    Never = 0,
    WithTime = 1,
    WithPosition = 2,

    /// <summary>With any other number of a cell.</summary>
    WithState = 4,
    WithKicks = 8,

    /// <summary>With the other cells.</summary>
    WithCluster = 16,

    /// <summary>From one pair to the next.</summary>
    WithPair = 32,
}

/// <summary>One number in a <see cref="Graph"/>. Equal expressions are the same node.</summary>
/// <param name="name">Of a parameter or an input.</param>
/// <param name="value">Of a constant; or which random stream this is.</param>
internal sealed class Node(int id, Op op, Node[] operands, string name, double value)
{
    public int Id => id;
    public Op Op { get; } = op;
    public IReadOnlyList<Node> Operands { get; } = operands;
    public string Name { get; } = name;
    public double Value => value;

    public Varies Varies { get; } = VariesOf(op, name, operands);

    /// <summary>How many passes over the cells must come before it, one after the other.</summary>
    public int Passes { get; } =
        operands.Select(operand => operand.Passes).DefaultIfEmpty().Max() + (op is Op.Sum or Op.Mean ? 1 : 0);

    public int Depth { get; } = operands.Select(operand => operand.Depth).DefaultIfEmpty().Max() + 1;

    public bool IsTest => Op >= Op.Less;
    public bool IsForPairs => Varies.HasFlag(Varies.WithPair);

    /// <summary>Whether all cells have the same value at one time.</summary>
    public bool IsShared => VariesAtMost(Varies.WithTime);

    public Node this[int operand] => Operands[operand];

    /// <summary>These and all that they need, each once, and each after its operands.</summary>
    /// <param name="isGiven">Nodes that are listed, but not looked into.</param>
    public static List<Node> Needs(IEnumerable<Node> roots, Predicate<Node>? isGiven = null)
    {
        List<Node> ordered = [];
        HashSet<Node> seen = [];
        void Visit(Node node)
        {
            if (!seen.Add(node))
                return;
            if (isGiven?.Invoke(node) != true)
            {
                foreach (var operand in node.Operands)
                    Visit(operand);
            }
            ordered.Add(node);
        }
        foreach (var root in roots)
            Visit(root);
        return ordered;
    }

    public bool VariesAtMost(Varies allowed) => (Varies & ~allowed) == Varies.Never;

    public bool Is(double constant) => Op == Op.Constant && Value == constant;

    private static Varies VariesOf(Op op, string name, Node[] operands)
    {
        var inherited = operands.Aggregate(Varies.Never, (all, operand) => all | operand.Varies);
        return op switch
        {
            Op.Time => Varies.WithTime,
            Op.Input when name is Inputs.X or Inputs.Y => Varies.WithPosition,
            Op.Input or Op.Normal or Op.Uniform => Varies.WithState,
            Op.Kick => Varies.WithKicks,
            Op.Distance or Op.SeparationX or Op.SeparationY => Varies.WithPair | Varies.WithPosition,
            Op.Neighbour => inherited | Varies.WithPair,
            Op.Sum => (inherited & ~Varies.WithPair) | Varies.WithPosition | Varies.WithCluster,
            Op.Mean => inherited | Varies.WithCluster,
            _ => inherited,
        };
    }
}

/// <summary>The inputs that every model has. A variable's input has its name, with .x or .y for a vector.</summary>
internal static class Inputs
{
    public const string X = "r.x",
        Y = "r.y",
        PolarityX = "p.x",
        PolarityY = "p.y";
    public const string StartX = "r(0).x",
        StartY = "r(0).y",
        Cell = "cell";

    /// <summary>The velocity over the last step, which stands for <c>v</c> under the stabilized integrator.</summary>
    public const string StepVelocityX = "v.x",
        StepVelocityY = "v.y";
}
