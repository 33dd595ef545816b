using System.Reflection;
using System.Reflection.Emit;

namespace Chemotaxis.Model;

/// <summary>The pointers to one block of cells, and to its columns.</summary>
internal sealed record BlockPointers(LocalBuilder Cells, LocalBuilder Columns)
{
    public KernelAddress this[Location place] =>
        new(place.IsInBlock ? Cells : Columns, place.Index * IlWriter.VectorBytes);
}

/// <summary>Turns nodes into vector instructions. Each is worked out once, into a local variable.</summary>
internal sealed class NodeEmitter(IlWriter writer, Planner planner)
{
    /// <summary>A test is a vector too, with all bits set in the lanes where it holds.</summary>
    private static readonly Dictionary<Op, MethodInfo> Methods = new()
    {
        [Op.Add] = Binary(Vector.Add),
        [Op.Subtract] = Binary(Vector.Subtract),
        [Op.Multiply] = Binary(Vector.Multiply),
        [Op.Divide] = Binary(Vector.Divide),
        [Op.MultiplyAdd] = Ternary(Vector.FusedMultiplyAdd),
        [Op.Negate] = Unary(Vector.Negate),
        [Op.Sqrt] = Unary(Vector.SquareRoot),
        [Op.Abs] = Unary(Vector.Abs),
        [Op.Min] = Binary(Elementary.Min),
        [Op.Max] = Binary(Elementary.Max),
        [Op.Power] = Binary(Elementary.Power),
        [Op.Exp] = Unary(Elementary.Exp),
        [Op.Log] = Unary(Elementary.Log),
        [Op.Sin] = Unary(Elementary.Sin),
        [Op.Cos] = Unary(Elementary.Cos),
        [Op.Tanh] = Unary(Elementary.Tanh),
        [Op.Atan2] = Binary(Elementary.Atan2),
        [Op.Select] = Ternary(Vector.ConditionalSelect<double>),
        [Op.Less] = Binary(Vector.LessThan<double>),
        [Op.LessOrEqual] = Binary(Vector.LessThanOrEqual<double>),
        [Op.Equal] = Binary(Vector.Equals<double>),
        [Op.And] = Binary(Vector.BitwiseAnd),
        [Op.Or] = Binary(Vector.BitwiseOr),
        [Op.Not] = Unary(Vector.OnesComplement),
    };

    private readonly Dictionary<Node, LocalBuilder> locals = [];
    private readonly LocalBuilder constants = writer.Argument(nameof(KernelArguments.Constants));

    public static MethodInfo MethodOf(Op op) => Methods[op];

    public static MethodInfo Binary(Func<Wide, Wide, Wide> function) => function.Method;

    /// <summary>Works out what all cells share, such as cos(t), before any loop begins.</summary>
    public void ComputeShared(IEnumerable<Node> roots, Predicate<Node> isGiven) =>
        Compute(
            Node.Needs(roots, node => node.IsShared || isGiven(node)).Where(node => node.IsShared),
            isGiven: _ => false,
            load: null
        );

    /// <summary>Works out those of these nodes, and of their operands, that are not at hand yet.</summary>
    /// <param name="load">Reads a leaf, or a node that is given.</param>
    public void Compute(IEnumerable<Node> roots, Predicate<Node> isGiven, Func<Node, LocalBuilder>? load)
    {
        bool IsAtHand(Node node) => locals.ContainsKey(node) || planner.Constants.ContainsKey(node);
        foreach (var node in Node.Needs(roots, node => IsAtHand(node) || isGiven(node)).Where(node => !IsAtHand(node)))
        {
            if (load is not null && (isGiven(node) || node.Operands.Count == 0))
            {
                locals[node] = load(node);
            }
            else if (!IsRepeated(node))
            {
                Push(node);
                locals[node] = writer.Keep<Wide>();
            }
        }
    }

    /// <summary>Leaves a node that has been computed on the stack.</summary>
    public void Push(Node node)
    {
        if (locals.TryGetValue(node, out var local))
        {
            writer.Push(local);
        }
        else if (node.Is(0))
        {
            // A choice between a value and a known zero is one instruction.
            writer.PushZeros();
        }
        else if (planner.Constants.TryGetValue(node, out var slot))
        {
            writer.PushVector(new(constants, slot * IlWriter.VectorBytes));
        }
        else
        {
            foreach (var operand in node.Operands)
                Push(operand);
            writer.Call(Methods[node.Op]);
        }
    }

    /// <summary>
    /// Written out at each use, these fuse with it: a comparison into a masked move, and a sign into a multiply-add.
    /// </summary>
    private static bool IsRepeated(Node node) => node.Op is Op.Less or Op.LessOrEqual or Op.Equal or Op.Negate;

    private static MethodInfo Unary(Func<Wide, Wide> function) => function.Method;

    private static MethodInfo Ternary(Func<Wide, Wide, Wide, Wide> function) => function.Method;
}
