using System.Diagnostics;

namespace Chemotaxis.Model;

/// <summary>
/// Works out nodes one number at a time, slowly and plainly. It gives a point's constants, explains failures, and is
/// what the compiled kernels are tested against.
/// </summary>
/// <param name="leaf">The value of a parameter, of time, or of an input or a draw of one cell.</param>
internal sealed class Interpreter(Func<Node, int, double> leaf, int cells = 1)
{
    private const int NoCell = -1;

    private readonly Dictionary<(Node, int, int), double> known = [];

    public Func<int, Vec> PositionOf { get; init; } = _ => default;

    /// <summary>Whether terms between cells are rounded to float32, much as a mixed kernel rounds them.</summary>
    public bool IsMixed { get; init; }

    /// <summary>For nodes that are fixed for a point. A parameter that it lacks is NaN.</summary>
    public static Interpreter Of(Point point) => new((node, _) => point.NumberNamed(node.Name) ?? double.NaN);

    /// <summary>A test is 1 or 0.</summary>
    public double ValueOf(Node node, int cell = 0, int other = NoCell)
    {
        if (node.IsShared)
            cell = 0;
        if (!node.IsForPairs)
            other = NoCell;
        if (known.TryGetValue((node, cell, other), out var value))
            return value;
        value = InPrecisionOf(node, Compute(node, cell, other));
        known[(node, cell, other)] = value;
        return value;
    }

    /// <summary>What each neighbour adds to a cell's sum.</summary>
    public IEnumerable<double> TermsOf(Node sum, int cell) => ValuesOfParts(sum, cell, NoCell);

    /// <summary>The nodes that are not finite, from this one down to the one that began it.</summary>
    public List<Node> TraceNotFinite(Node root, int cell)
    {
        List<Node> trail = [];
        List<(Node Node, int Cell, int Other)> candidates = [(root, cell, NoCell)];
        while (
            candidates.Find(each => !double.IsFinite(ValueOf(each.Node, each.Cell, each.Other)))
                is { Node: not null } found
        )
        {
            trail.Add(found.Node);
            candidates = [.. PartsOf(found.Node, found.Cell, found.Other)];
        }
        return trail;
    }

    private static double Apply(Op op, double[] operands)
    {
        var a = operands[0];
        var b = operands.ElementAtOrDefault(1);
        return op switch
        {
            Op.Add => a + b,
            Op.Subtract => a - b,
            Op.Multiply => a * b,
            Op.Divide => a / b,
            Op.MultiplyAdd => Math.FusedMultiplyAdd(a, b, operands[2]),
            Op.Negate => -a,
            Op.Sqrt => Math.Sqrt(a),
            Op.Abs => Math.Abs(a),
            Op.Min => b < a ? b : a,
            Op.Max => b > a ? b : a,
            Op.Power => Elementary.Power(new(a), new(b))[0],
            Op.Exp => Elementary.Exp(new(a))[0],
            Op.Log => Elementary.Log(new(a))[0],
            Op.Sin => Elementary.Sin(new(a))[0],
            Op.Cos => Elementary.Cos(new(a))[0],
            Op.Tanh => Elementary.Tanh(new(a))[0],
            Op.Atan2 => Elementary.Atan2(new(a), new(b))[0],
            _ => Holds(op, a, b) ? 1 : 0,
        };
    }

    private static bool Holds(Op test, double a, double b) =>
        test switch
        {
            Op.Less => a < b,
            Op.LessOrEqual => a <= b,
            Op.Equal => a == b,
            Op.And => a != 0 && b != 0,
            Op.Or => a != 0 || b != 0,
            Op.Not => a == 0,
            _ => throw new UnreachableException($"{test} is not a test."),
        };

    private double Compute(Node node, int cell, int other)
    {
        if (node.Operands.Count == 0)
            return Leaf(node, cell, other);
        double[] parts = [.. ValuesOfParts(node, cell, other)];
        return node.Op switch
        {
            Op.Neighbour or Op.Select => parts[0],
            Op.Sum => parts.Aggregate(0.0, (sum, term) => sum + term),
            Op.Mean => parts.Aggregate(0.0, (sum, term) => sum + term) / cells,
            _ => Apply(node.Op, parts),
        };
    }

    private IEnumerable<double> ValuesOfParts(Node node, int cell, int other) =>
        PartsOf(node, cell, other).Select(part => InPrecisionOf(node, ValueOf(part.Node, part.Cell, part.Other)));

    private double InPrecisionOf(Node node, double value) =>
        IsMixed && (node.IsForPairs || node.Op == Op.Sum) ? (float)value : value;

    private double Leaf(Node node, int cell, int other) =>
        node.Op switch
        {
            Op.Constant => node.Value,
            Op.Distance => DistanceBetween(cell, other),
            Op.SeparationX => PositionOf(cell).X - PositionOf(other).X,
            Op.SeparationY => PositionOf(cell).Y - PositionOf(other).Y,
            _ => leaf(node, cell),
        };

    /// <summary>The values that a node is made of. Of a choice, that is only the branch that is taken.</summary>
    private IEnumerable<(Node Node, int Cell, int Other)> PartsOf(Node node, int cell, int other) =>
        node.Op switch
        {
            Op.Neighbour => [(node[0], other, NoCell)],
            Op.Select => [(node[ValueOf(node[0], cell, other) != 0 ? 1 : 2], cell, other)],
            Op.Mean => Enumerable.Range(0, cells).Select(each => (node[0], each, NoCell)),
            Op.Sum => Enumerable
                .Range(0, cells)
                .Where(each => each != cell && DistanceBetween(cell, each) < ValueOf(node[1]))
                .Select(each => (node[0], cell, each)),
            _ => node.Operands.Select(operand => (operand, cell, other)),
        };

    private double DistanceBetween(int cell, int other) =>
        Math.Sqrt(PairGeometry.Square(PositionOf(cell) - PositionOf(other)));
}
