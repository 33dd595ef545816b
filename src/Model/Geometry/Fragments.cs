using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>
/// Splits cells into the connected components of their contact graph, numbered in order of their first cell.
/// </summary>
internal sealed class Fragments(int mostCells, double range)
{
    private readonly PairSearch search = new();
    private readonly List<Pair> contacts = [];
    private readonly int[] parent = new int[mostCells],
        fragmentOf = new int[mostCells],
        sizes = new int[mostCells];

    private int cells;

    public int Count { get; private set; }
    public int Largest { get; private set; }
    public ReadOnlySpan<int> FragmentOf => fragmentOf.AsSpan(0, cells);
    public ReadOnlySpan<Pair> Contacts => CollectionsMarshal.AsSpan(contacts);
    public ReadOnlySpan<int> Sizes => sizes.AsSpan(0, Count);

    [MethodImpl(Jit.Hot)]
    public Fragments Find(ReadOnlySpan<Vec> positions)
    {
        cells = positions.Length;
        contacts.Clear();
        if (cells > 1)
            search.Append(positions, range, contacts);
        for (var cell = 0; cell < cells; cell++)
        {
            parent[cell] = cell;
            sizes[cell] = 0;
        }
        foreach (var contact in contacts)
        {
            var a = Root(contact.A);
            var b = Root(contact.B);
            parent[Math.Max(a, b)] = Math.Min(a, b);
        }
        Count = 0;
        Largest = 0;
        for (var cell = 0; cell < cells; cell++)
        {
            fragmentOf[cell] = parent[cell] == cell ? Count++ : fragmentOf[parent[cell]];
            Largest = Math.Max(Largest, ++sizes[fragmentOf[cell]]);
        }
        return this;
    }

    private int Root(int cell)
    {
        while (parent[cell] != cell)
        {
            // Path halving keeps the trees flat.
            parent[cell] = parent[parent[cell]];
            cell = parent[cell];
        }
        return cell;
    }
}
