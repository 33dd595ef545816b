namespace Chemotaxis.Model;

/// <summary>
/// Arranges nodes into passes over the cells and the pairs, and gives a place to each value that must outlast its pass.
/// All programs of one planner share those places.
/// </summary>
/// <param name="columns">The columns that are taken already.</param>
internal sealed class Planner(Graph graph, int columns, bool isMixed)
{
    /// <summary>The table of constants begins with the time.</summary>
    public const int TimeSlot = 0;

    public Dictionary<Node, Location> Places { get; } = [];
    public Dictionary<Node, int> Constants { get; } = new() { [graph.Leaf(Op.Time)] = TimeSlot };

    /// <summary>The reach and the precision of each Verlet list. The first is that of contacts.</summary>
    public List<(Node Reach, bool IsMixed)> Lists { get; } = [(graph.Leaf(Op.Parameter, "range"), isMixed)];

    /// <summary>Whether the pair passes that are planned from now on work in float32.</summary>
    public bool IsMixed { get; set; } = isMixed;

    public int Columns { get; private set; } = columns;

    /// <summary>
    /// Whether a pair pass reads this, instead of working it out for every pair. Tests are never stored.
    /// </summary>
    public static bool IsGivenToPairs(Node node) => node.Op == Op.Neighbour || (!node.IsForPairs && !node.IsTest);

    public static bool IsConstant(Node node) => node.Varies == Varies.Never && !node.IsTest;

    public static bool IsTotal(Node node) => node.Op is Op.Sum or Op.Mean;

    public Location NewColumn() => Location.Column(Columns++);

    public Location PlaceOf(Node node)
    {
        if (!Places.ContainsKey(node))
            Places[node] = NewColumn();
        return Places[node];
    }

    /// <summary>The passes that store every sum and mean which these nodes need, and those among them.</summary>
    /// <param name="stored">What earlier programs have left, and is still true.</param>
    public KernelProgram PlanTotals(IEnumerable<Node> roots, IEnumerable<Node> stored)
    {
        HashSet<Node> ready = [.. stored];
        List<Pass> passes = [];
        var totals = Node.Needs(roots, ready.Contains).FindAll(node => IsTotal(node) && !ready.Contains(node));
        foreach (var level in totals.GroupBy(total => LevelOf(total, totals)).OrderBy(level => level.Key))
        {
            List<Node> operands =
            [
                .. level.SelectMany(OperandsOf).Distinct().Where(node => !ready.Contains(node) && !IsInput(node)),
            ];
            if (operands.Count > 0)
                passes.Add(OverCells([.. operands.Select(node => new Store(PlaceOf(node), node))], ready));
            ready.UnionWith(operands);
            passes.AddRange(level.Where(node => node.Op == Op.Sum).GroupBy(sum => sum[1]).Select(OverPairs));
            passes.AddRange(
                level.Where(node => node.Op == Op.Mean).Select(mean => new MeanPass(PlaceOf(mean[0]), PlaceOf(mean)))
            );
            ready.UnionWith(level);
        }
        ShareDistances(passes);
        return new([.. passes], ready);
    }

    /// <summary>The same, followed by a pass that stores the results. They may replace their own inputs.</summary>
    public KernelProgram Plan(IReadOnlyList<Store> results, IEnumerable<Node> stored, Node? greatest = null)
    {
        var totals = PlanTotals(results.Select(store => store.Value), stored);
        return totals with { Passes = [.. totals.Passes, OverCells(results, totals.Stored, greatest)] };
    }

    /// <summary>
    /// A sum that no other total waits for joins the last pass of its reach. There q shares 1/d with the forces.
    /// </summary>
    private static int LevelOf(Node total, List<Node> totals)
    {
        if (total.Op != Op.Sum || Node.Needs(totals.Select(other => other[0])).Contains(total))
            return total.Passes;
        return totals.Where(other => other.Op == Op.Sum && other[1] == total[1]).Max(other => other.Passes);
    }

    /// <summary>The values of single cells that must be in memory before this total is taken.</summary>
    public static IEnumerable<Node> OperandsOf(Node total) =>
        total.Op == Op.Mean
            ? [total[0]]
            : Node.Needs([total[0]], IsGivenToPairs)
                .Where(node => IsGivenToPairs(node) && !node.IsShared)
                .Select(node => node.Op == Op.Neighbour ? node[0] : node);

    private static bool IsInput(Node node) => node.Op is Op.Input or Op.Normal or Op.Uniform;

    private static void ShareDistances(List<Pass> passes)
    {
        foreach (var ofList in passes.OfType<PairPass>().GroupBy(pass => pass.List).Where(group => group.Count() > 1))
        {
            foreach (var pass in ofList)
                pass.Caching = Caching.Reads;
            ofList.First().Caching = Caching.Writes;
        }
    }

    private CellPass OverCells(IReadOnlyList<Store> stores, IReadOnlySet<Node> ready, Node? greatest = null)
    {
        AddConstants(stores.Select(store => store.Value).Append(greatest).OfType<Node>());
        return new(stores, ready.ToHashSet(), greatest);
    }

    private PairPass OverPairs(IGrouping<Node, Node> ofReach)
    {
        var list = (ofReach.Key, IsMixed);
        if (!Lists.Contains(list))
            Lists.Add(list);
        PairSum[] sums = [.. ofReach.Select(SumOf)];
        AddConstants(sums.SelectMany(sum => new[] { sum.Weight, sum.Mirrored }));
        Node[] gathered =
        [
            .. Node.Needs(sums.Select(sum => sum.Weight), IsGivenToPairs)
                .Where(node => node.Op == Op.Neighbour)
                .Select(node => node[0]),
        ];
        var readable = ofReach.SelectMany(OperandsOf).ToHashSet();
        return new(Lists.IndexOf(list), sums)
        {
            Readable = readable,
            ReadFrom = [.. readable.Select(PlaceOf)],
            Gathered = gathered,
            GatheredFrom = Array.ConvertAll(gathered, PlaceOf),
        };
    }

    /// <summary>A term is chosen away out of reach, and not multiplied by zero, because there it may be NaN.</summary>
    private PairSum SumOf(Node sum)
    {
        var isInside = graph.Make(Op.Less, graph.Leaf(Op.Distance), sum[1]);
        Node Inside(Node term) => graph.Make(Op.Select, isInside, term, graph.Zero);
        if (AlongSeparation(sum[0]) is not var (factor, separation))
            return new(PlaceOf(sum), Inside(sum[0]), Inside(Mirror(sum[0])), null);

        // Both components then share one weight, and a reciprocal force is worked out once for the two cells.
        var weight = graph.Multiply(factor, graph.InverseDistance);
        return new(PlaceOf(sum), Inside(weight), graph.Make(Op.Negate, Inside(Mirror(weight))), separation);
    }

    /// <summary>Recognizes a component of u, or a multiple of one.</summary>
    private (Node Factor, Node Separation)? AlongSeparation(Node term)
    {
        foreach (var (unit, axis) in new[] { (graph.UnitX, Op.SeparationX), (graph.UnitY, Op.SeparationY) })
        {
            if (term == unit)
                return (graph.One, graph.Leaf(axis));
            if (term.Op == Op.Multiply && term.Operands.Contains(unit))
                return (term[0] == unit ? term[1] : term[0], graph.Leaf(axis));
        }
        return null;
    }

    /// <summary>
    /// A pair's term as the other cell sees it. Subtracting from zero gives the very bits of its own separation.
    /// </summary>
    private Node Mirror(Node term) => graph.Rewrite(term, node => node switch
            {
                { Op: Op.Neighbour } => node[0],
                { Op: Op.SeparationX or Op.SeparationY } => graph.Make(Op.Subtract, graph.Zero, node),
                { IsShared: true } => node,
                _ => IsGivenToPairs(node) ? graph.Make(Op.Neighbour, node) : null,
            });

    private void AddConstants(IEnumerable<Node> roots)
    {
        foreach (var node in Node.Needs(roots, IsConstant).Where(IsConstant))
            Constants.TryAdd(node, Constants.Count);
    }
}
