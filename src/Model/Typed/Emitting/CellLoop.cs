using System.Reflection.Emit;

namespace Chemotaxis.Model;

/// <summary>Compiles a <see cref="CellPass"/>. It treats every lane alike, and so serves both layouts.</summary>
internal static class CellLoop
{
    public static Kernel Compile(CellPass pass, Planner planner)
    {
        var writer = new IlWriter("TypedCells");
        var nodes = new NodeEmitter<double>(writer, planner);
        List<Node> roots = [.. pass.Stores.Select(store => store.Value).Append(pass.Greatest).OfType<Node>()];
        bool IsStored(Node node) => pass.Readable.Contains(node) && !node.IsShared;
        nodes.ComputeShared(roots, IsStored);

        var generators = Node.Needs(roots, IsStored).Where(node => node.Op == Op.Kick).Select(GeneratorOf).Distinct();
        var addresses = writer.Argument(nameof(KernelArguments.Kicks));
        var draws = generators.ToDictionary(each => each, each => writer.ReadPointer(new(addresses, each * nint.Size)));
        var greatest = writer.Zeros<double>();
        ForEachBlock(writer, planner, block =>
        {
            nodes.Compute(roots, IsStored, node =>
                writer.ReadVector<double>(
                    node.Op == Op.Kick
                        ? new(draws[GeneratorOf(node)], ComponentOf(node) * IlWriter.VectorBytes)
                        : block[planner.Places[node]]
                )
            );
            foreach (var store in pass.Stores)
                writer.WriteVector<double>(block[store.To], () => nodes.Push(store.Value));
            foreach (var pointer in draws.Values)
                writer.Advance(pointer, Unsafe.SizeOf<Vector2Wide>());
            if (pass.Greatest is null)
                return;
            nodes.Push(pass.Greatest);
            writer.Push(greatest);
            writer.Call(Operations<double>.Binary(WideMath.Greater));
            writer.Il.Emit(OpCodes.Stloc, greatest);
        });
        writer.WriteVector<double>(new(writer.Argument(nameof(KernelArguments.Greatest))), () => writer.Push(greatest));
        return writer.Finish();
    }

    public static void ForEachBlock(IlWriter writer, Planner planner, Action<BlockPointers> body)
    {
        var block = new BlockPointers(
            writer.Argument(nameof(KernelArguments.Cells)),
            writer.Argument(nameof(KernelArguments.Columns))
        );
        var end = writer.Offset(
            block.Cells,
            writer.Argument(nameof(KernelArguments.Blocks)),
            Unsafe.SizeOf<CellBlock>()
        );
        writer.WhileBelow(block.Cells, end, () =>
        {
            body(block);
            writer.Advance(block.Cells, Unsafe.SizeOf<CellBlock>());
            writer.Advance(block.Columns, planner.Columns * IlWriter.VectorBytes);
        });
    }

    /// <summary>A generator makes two streams. The polarity's are −1 and 0, and the rates' follow.</summary>
    private static int GeneratorOf(Node kick) => ((int)kick.Value + 1) / 2;

    private static int ComponentOf(Node kick) => ((int)kick.Value + 1) % 2;
}
