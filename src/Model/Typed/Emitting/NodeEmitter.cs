using System.Reflection.Emit;

namespace Chemotaxis.Model;

/// <summary>The pointers to one block of cells, and to its columns.</summary>
internal sealed record BlockPointers(LocalBuilder Cells, LocalBuilder Columns)
{
    public KernelAddress this[Location place] =>
        new(place.IsInBlock ? Cells : Columns, place.Index * IlWriter.VectorBytes);
}

/// <summary>Turns nodes into vector instructions. Each is worked out once, into a local variable.</summary>
internal sealed class NodeEmitter<T>(IlWriter writer, Planner planner)
    where T : unmanaged
{
    private readonly Dictionary<Node, LocalBuilder> locals = [];
    private readonly LocalBuilder constants = writer.Argument(nameof(KernelArguments.Constants));

    /// <summary>
    /// Works out what all cells share, such as cos(t), before any loop begins. That is always done in double, and
    /// rounded afterwards.
    /// </summary>
    public void ComputeShared(IEnumerable<Node> roots, Predicate<Node> isGiven)
    {
        var shared = Node.Needs(roots, node => node.IsShared || isGiven(node)).FindAll(node => node.IsShared);
        if (Precision<T>.IsDouble)
        {
            Compute(shared, isGiven: _ => false, load: null);
            return;
        }
        var exact = new NodeEmitter<double>(writer, planner);
        exact.ComputeShared(shared, isGiven);
        foreach (var node in shared.Where(node => !node.Is(0)))
        {
            exact.Push(node);
            exact.Push(node);
            writer.Call(typeof(Precision<T>).GetMethod(nameof(Precision<T>.Narrow)));
            locals[node] = writer.Keep<Vector<T>>();
        }
    }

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
                locals[node] = writer.Keep<Vector<T>>();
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
            writer.PushZeros<T>();
        }
        else if (planner.Constants.TryGetValue(node, out var slot))
        {
            writer.PushVector<T>(new(constants, slot * IlWriter.VectorBytes));
        }
        else
        {
            foreach (var operand in node.Operands)
                Push(operand);
            writer.Call(Operations<T>.MethodOf(node.Op));
        }
    }

    /// <summary>
    /// Written out at each use, these fuse with it: a comparison into a masked move, and a sign into a multiply-add.
    /// </summary>
    private static bool IsRepeated(Node node) => node.Op is Op.Less or Op.LessOrEqual or Op.Equal or Op.Negate;
}
