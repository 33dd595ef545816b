using System.Reflection;
using System.Reflection.Emit;

namespace Chemotaxis.Model;

/// <summary>
/// Compiles a <see cref="PairPass"/> into the loop that <see cref="ReplicaParallelInteractions{T, TLaw}"/> or
/// <see cref="CellParallelInteractions{T, TLaw}"/> has by hand. In both, each cell sums its neighbours in ascending
/// order.
/// </summary>
internal sealed class PairLoop<T>
    where T : unmanaged
{
    /// <summary>The vectors that a cell-parallel pass keeps for each row: the separation and the distance.</summary>
    public const int CachedPerRow = 3;

    private readonly IlWriter writer = new("TypedPairs");
    private readonly Planner planner;
    private readonly PairPass pass;
    private readonly NodeEmitter<T> nodes;
    private readonly List<Node> roots;
    private readonly LocalBuilder list,
        cache;

    private PairLoop(PairPass pass, Planner planner, bool servesBothCells)
    {
        this.pass = pass;
        this.planner = planner;
        nodes = new(writer, planner);
        roots =
        [
            .. pass
                .Sums.SelectMany(sum => new[] { sum.Weight, sum.Separation, servesBothCells ? sum.Mirrored : null })
                .OfType<Node>(),
        ];
        nodes.ComputeShared(roots, Planner.IsGivenToPairs);
        list = writer.Argument(nameof(KernelArguments.Pairs));
        cache = writer.Argument(nameof(KernelArguments.Cache));
    }

    public static Kernel Compile(PairPass pass, Planner planner, bool cellParallel) =>
        cellParallel
            ? new PairLoop<T>(pass, planner, servesBothCells: false).CellParallel()
            : new PairLoop<T>(pass, planner, servesBothCells: true).ReplicaParallel();

    [MethodImpl(Jit.Inline)]
    private static Vector<T> Distance(Vector<T> x, Vector<T> y) =>
        Vector.SquareRoot(PairGeometry.Square(new Vector2Wide<T>(x, y)));

    /// <summary>
    /// A cell sums its earlier neighbours in registers. The later ones add to it in memory, when their turn comes.
    /// </summary>
    private Kernel ReplicaParallel()
    {
        var cells = writer.Argument(nameof(KernelArguments.Cells));
        var columns = writer.Argument(nameof(KernelArguments.Columns));
        var offset = writer.Size(0);
        void PushOffsets()
        {
            writer.PushUnsigned(new(list));
            writer.Push(offset);
        }

        ForEachCell(
            (x, y, totals) =>
            {
                writer.While(PushOffsets, OpCodes.Beq, () =>
                {
                    writer.PushUnsigned(new(list, sizeof(uint)));
                    var otherOffset = writer.Keep<nint>();
                    var otherIndex = writer.Quotient(otherOffset, Unsafe.SizeOf<CellBlock>());
                    var other = new BlockPointers(
                        writer.Offset(cells, otherOffset, 1),
                        writer.Offset(columns, otherIndex, planner.Columns * IlWriter.VectorBytes)
                    );
                    var dx = Difference(x, writer.ReadVector<T>(other[CellBlock.PositionAt]));
                    var dy = Difference(y, writer.ReadVector<T>(other[CellBlock.PositionAt.Next]));
                    var distance = Cached(() => Measure(dx, dy));
                    AddTerms(totals, dx, dy, distance, value => writer.ReadVector<T>(other[planner.Places[value]]));
                    foreach (var sum in pass.Sums)
                        writer.WriteVector<T>(other[sum.To], () =>
                            PushGrown(sum.Mirrored, sum.Separation, () => writer.PushVector<T>(other[sum.To]))
                        );
                    writer.Advance(list, Unsafe.SizeOf<BlockPair>());
                });
                writer.Advance(offset, Unsafe.SizeOf<CellBlock>());
            }
        );
        return writer.Finish();
    }

    /// <summary>Every cell gathers its own neighbours, a row of them at a time.</summary>
    private Kernel CellParallel()
    {
        var firstRow = writer.Argument(nameof(KernelArguments.Pairs));
        var starts = writer.Argument(nameof(KernelArguments.RowStarts));
        var addresses = writer.Argument(nameof(KernelArguments.Tables));
        var tables = Enumerable
            .Range(0, 1 + (pass.Gathered.Length + 1) / 2)
            .Select(k => writer.ReadPointer(new(addresses, k * nint.Size)))
            .ToList();
        ForEachCell(
            (x, y, totals) =>
            {
                writer.Advance(starts, nint.Size);
                var end = writer.Offset(firstRow, writer.ReadPointer(new(starts)), sizeof(uint));
                writer.WhileBelow(list, end, () =>
                {
                    var position = pass.Caching == Caching.Reads ? [] : Gather(tables[0]);
                    var dx = Cached(() => Difference(x, position[0]));
                    var dy = Cached(() => Difference(y, position[1]));
                    var distance = Cached(() => Measure(dx, dy));
                    var gathered = pass.Gathered.Zip(tables.Skip(1).SelectMany(Gather).ToList()).ToDictionary();
                    AddTerms(totals, dx, dy, distance, value => gathered[value]);
                    writer.Advance(list, Vector<T>.Count * sizeof(uint));
                });
            }
        );
        return writer.Finish();
    }

    /// <param name="overNeighbours">Gets the cell's position, and a total for each sum.</param>
    private void ForEachCell(Action<LocalBuilder, LocalBuilder, List<LocalBuilder>> overNeighbours) =>
        CellLoop.ForEachBlock(writer, planner, block =>
        {
            static bool IsOwn(Node node) => Planner.IsGivenToPairs(node) && !node.IsForPairs && !node.IsShared;
            nodes.Compute(Node.Needs(roots, Planner.IsGivenToPairs).Where(IsOwn), pass.Readable.Contains, node =>
                writer.ReadVector<T>(block[planner.Places[node]])
            );
            var totals = pass.Sums.Select(_ => writer.Zeros<T>()).ToList();
            overNeighbours(
                writer.ReadVector<T>(block[CellBlock.PositionAt]),
                writer.ReadVector<T>(block[CellBlock.PositionAt.Next]),
                totals
            );
            foreach (var (sum, total) in pass.Sums.Zip(totals))
                writer.WriteVector<T>(block[sum.To], () => writer.Push(total));
        });

    private void AddTerms(
        List<LocalBuilder> totals,
        LocalBuilder dx,
        LocalBuilder dy,
        LocalBuilder distance,
        Func<Node, LocalBuilder> ofOther
    )
    {
        nodes.Compute(
            roots,
            node => node.Op == Op.Neighbour,
            node =>
                node.Op switch
                {
                    Op.SeparationX => dx,
                    Op.SeparationY => dy,
                    Op.Distance => distance,
                    _ => ofOther(node[0]),
                }
        );
        foreach (var (sum, total) in pass.Sums.Zip(totals))
        {
            PushGrown(sum.Weight, sum.Separation, () => writer.Push(total));
            writer.Il.Emit(OpCodes.Stloc, total);
        }
    }

    private void PushGrown(Node weight, Node? separation, Action pushTotal)
    {
        nodes.Push(weight);
        if (separation is not null)
            nodes.Push(separation);
        pushTotal();
        writer.Call(Operations<T>.MethodOf(separation is null ? Op.Add : Op.MultiplyAdd));
    }

    /// <summary>Works a value out, or reads what an earlier pass kept.</summary>
    private LocalBuilder Cached(Func<LocalBuilder> compute)
    {
        if (pass.Caching == Caching.None)
            return compute();
        var value = pass.Caching == Caching.Reads ? writer.ReadVector<T>(new(cache)) : compute();
        if (pass.Caching == Caching.Writes)
            writer.WriteVector<T>(new(cache), () => writer.Push(value));
        writer.Advance(cache, IlWriter.VectorBytes);
        return value;
    }

    private LocalBuilder[] Gather(LocalBuilder table)
    {
        writer.Push(table);
        writer.Push(list);
        writer.Call(typeof(CellTable<T>).GetMethod(nameof(CellTable<T>.GatherFrom)));
        var both = writer.Keep<Vector2Wide<T>>();
        return Array.ConvertAll([nameof(Vector2Wide.X), nameof(Vector2Wide.Y)], component =>
        {
            writer.Push(both);
            writer.Il.Emit(
                OpCodes.Ldfld,
                typeof(Vector2Wide<T>).GetField(component) ?? throw new MissingFieldException(component)
            );
            return writer.Keep<Vector<T>>();
        });
    }

    private LocalBuilder Difference(LocalBuilder a, LocalBuilder b) =>
        Apply(Operations<T>.MethodOf(Op.Subtract), a, b);

    private LocalBuilder Measure(LocalBuilder dx, LocalBuilder dy) =>
        Apply(Operations<T>.Binary(Distance), dx, dy);

    private LocalBuilder Apply(MethodInfo function, LocalBuilder a, LocalBuilder b)
    {
        writer.Push(a);
        writer.Push(b);
        writer.Call(function);
        return writer.Keep<Vector<T>>();
    }
}
