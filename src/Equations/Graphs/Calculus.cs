using System.Diagnostics;

namespace Chemotaxis.Equations;

/// <summary>Exact derivatives, and the question whether noise enters linearly.</summary>
internal static class Calculus
{
    /// <summary>The derivative by one leaf, with all other leaves, sums and means held fixed.</summary>
    public static Node Derivative(this Graph graph, Node root, Node by)
    {
        Dictionary<Node, Node> slopes = [];
        static bool IsHeld(Node node) => node.Op is Op.Sum or Op.Mean or Op.Neighbour || node.IsTest;
        foreach (var node in Node.Needs([root], IsHeld))
        {
            var isFixed = IsHeld(node) || node.Operands.All(operand => slopes[operand].Is(0));
            if (node == by)
                slopes[node] = graph.One;
            else
                slopes[node] = isFixed
                    ? graph.Zero
                    : ChainRule(graph, node, [.. node.Operands.Select(operand => slopes[operand])]);
        }
        return slopes[root];
    }

    /// <summary>
    /// Whether white noise enters only to the first power. Any other use of it has no limit as dt shrinks.
    /// </summary>
    public static bool IsLinearInKicks(Node root) =>
        Node.Needs([root])
            .All(node =>
            {
                var noisy = node.Operands.Select(operand => operand.Varies.HasFlag(Varies.WithKicks)).ToArray();
                return node.Op switch
                {
                    Op.Add or Op.Subtract or Op.Negate or Op.Select => true,
                    Op.Multiply => !(noisy[0] && noisy[1]),
                    Op.Divide => !noisy[1],
                    _ => !noisy.Contains(true),
                };
            });

    /// <param name="slope">The derivatives of the node's operands.</param>
    private static Node ChainRule(Graph graph, Node node, Node[] slope)
    {
        Node Times(Node derivative, Node factor) => derivative.Is(0) ? derivative : graph.Multiply(derivative, factor);
        Node Over(Node derivative, Node divisor) => derivative.Is(0) ? derivative : graph.Divide(derivative, divisor);
        Node Square(Node value) => graph.Multiply(value, value);

        var a = node[0];
        var b = node.Operands[^1];
        return node.Op switch
        {
            Op.Add => graph.Add(slope[0], slope[1]),
            Op.Subtract => graph.Subtract(slope[0], slope[1]),
            Op.Negate => graph.Negate(slope[0]),
            Op.Multiply => graph.Add(Times(slope[0], b), Times(slope[1], a)),
            Op.Divide => Over(graph.Subtract(slope[0], Times(slope[1], node)), b),
            // The tip of a cone, such as norm(r) at the origin, gets the slope zero.
            Op.Sqrt => graph.Select(
                graph.Make(Op.Equal, slope[0], graph.Zero),
                graph.Zero,
                Over(slope[0], graph.Add(node, node))
            ),
            Op.Exp => Times(slope[0], node),
            Op.Log => Over(slope[0], a),
            Op.Sin => Times(slope[0], graph.Make(Op.Cos, a)),
            Op.Cos => graph.Negate(Times(slope[0], graph.Make(Op.Sin, a))),
            Op.Tanh => Times(slope[0], graph.Subtract(graph.One, Square(node))),
            Op.Atan2 => Over(graph.Subtract(Times(slope[0], b), Times(slope[1], a)), graph.Add(Square(a), Square(b))),
            Op.Power => graph.Add(
                Times(slope[0], graph.Multiply(b, graph.Power(a, graph.Subtract(b, graph.One)))),
                Times(slope[1], graph.Multiply(node, graph.Make(Op.Log, a)))
            ),
            Op.Abs => Times(slope[0], SignOf(graph, a)),
            Op.Min => graph.Select(graph.Make(Op.Less, b, a), slope[1], slope[0]),
            Op.Max => graph.Select(graph.Make(Op.Less, a, b), slope[1], slope[0]),
            Op.Select => graph.Select(a, slope[1], slope[2]),
            _ => throw new UnreachableException($"{node.Op} has no derivative."),
        };
    }

    private static Node SignOf(Graph graph, Node value) =>
        graph.Subtract(
            graph.AsNumber(graph.Make(Op.Less, graph.Zero, value)),
            graph.AsNumber(graph.Make(Op.Less, value, graph.Zero))
        );
}
