namespace Chemotaxis.Equations;

/// <summary>
/// Makes nodes, and never the same one twice, which is all that sharing subexpressions takes. It simplifies only in
/// ways that are the same on every machine and in every layout.
/// </summary>
internal sealed class Graph
{
    private const int HighestPowerByProducts = 64;

    private readonly Dictionary<Key, Node> nodes = [];

    public int Count => nodes.Count;
    public Node Zero => Constant(0);
    public Node One => Constant(1);

    /// <summary>1/d, which turns a separation into a unit vector.</summary>
    public Node InverseDistance => Make(Op.Divide, One, Leaf(Op.Distance));

    public Node UnitX => Multiply(Leaf(Op.SeparationX), InverseDistance);
    public Node UnitY => Multiply(Leaf(Op.SeparationY), InverseDistance);

    public Node Constant(double value) => Leaf(Op.Constant, value: value);

    public Node Leaf(Op op, string name = "", double value = 0) => Intern(op, [], name, value);

    public Node Make(Op op, params Node[] operands)
    {
        // The order of these changes no bit. One order makes a[j] + a and a + a[j] the same node.
        if (op is Op.Add or Op.Multiply && operands[0].Id > operands[1].Id)
            operands = [operands[1], operands[0]];
        return Intern(op, operands, "", 0);
    }

    public Node Add(Node a, Node b)
    {
        if (a.Is(0))
            return b;
        return b.Is(0) ? a : Make(Op.Add, a, b);
    }

    public Node Subtract(Node a, Node b) => b.Is(0) ? a : Make(Op.Subtract, a, b);

    public Node Multiply(Node a, Node b)
    {
        if (a.Is(1))
            return b;
        return b.Is(1) ? a : Make(Op.Multiply, a, b);
    }

    /// <summary>
    /// Division is what a pair loop waits for. So there, one by a fixed number becomes a product with its inverse.
    /// </summary>
    public Node Divide(Node a, Node b) =>
        b.IsShared && a.IsForPairs && a.Varies.HasFlag(Varies.WithPosition)
            ? Multiply(a, Make(Op.Divide, One, b))
            : Make(Op.Divide, a, b);

    public Node Negate(Node a) => a.Op == Op.Constant ? Constant(0 - a.Value) : Make(Op.Negate, a);

    public Node Select(Node test, Node ifTrue, Node ifFalse) =>
        ifTrue == ifFalse ? ifTrue : Make(Op.Select, test, ifTrue, ifFalse);

    public Node Power(Node a, Node b)
    {
        if (b.Is(0.5))
            return Make(Op.Sqrt, a);
        if (b.Op != Op.Constant || !double.IsInteger(b.Value) || Math.Abs(b.Value) > HighestPowerByProducts)
            return Make(Op.Power, a, b);
        var product = One;
        var square = a;
        for (var rest = (int)Math.Abs(b.Value); rest > 0; rest /= 2)
        {
            if (rest % 2 == 1)
                product = Multiply(product, square);
            if (rest > 1)
                square = Multiply(square, square);
        }
        return b.Value < 0 ? Make(Op.Divide, One, product) : product;
    }

    /// <summary>As in Python, a test counts as 1 or 0.</summary>
    public Node AsNumber(Node node) => node.IsTest ? Select(node, One, Zero) : node;

    /// <summary>As in Python, any number but zero is true.</summary>
    public Node AsTest(Node node)
    {
        if (node.Op == Op.Select && node[1].Is(1) && node[2].Is(0))
            return node[0];
        return node.IsTest ? node : Make(Op.Not, Make(Op.Equal, node, Zero));
    }

    /// <summary>The same expression with some nodes replaced.</summary>
    /// <param name="replacement">Null for a node that is to be made again from its operands.</param>
    public Node Rewrite(Node root, Func<Node, Node?> replacement)
    {
        Dictionary<Node, Node> done = [];
        foreach (var node in Node.Needs([root], node => replacement(node) is not null))
            done[node] = replacement(node)
                ?? (
                    node.Operands.Count == 0 ? node : Make(node.Op, [.. node.Operands.Select(operand => done[operand])])
                );
        return done[root];
    }

    private Node Intern(Op op, Node[] operands, string name, double value)
    {
        var key = new Key(
            op,
            operands.ElementAtOrDefault(0),
            operands.ElementAtOrDefault(1),
            operands.ElementAtOrDefault(2),
            name,
            value
        );
        if (!nodes.ContainsKey(key))
            nodes[key] = new(nodes.Count, op, operands, name, value);
        return nodes[key];
    }

    private readonly record struct Key(Op Op, Node? First, Node? Second, Node? Third, string Name, double Value);
}
