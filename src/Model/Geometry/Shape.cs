using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Chemotaxis.Model;

/// <summary>
/// Where the cells start, before the point's spacing and angle apply. Shapes with the same coordinates are equal.
/// </summary>
public sealed class Shape : IEquatable<Shape>
{
    private static readonly Dictionary<string, Vec[]> BuiltIn = new()
    {
        ["dimer"] = OnLattice((0, 0), (1, 0)),
        ["trimer"] = OnLattice((0, 0), (1, 0), (0, 1)),
        ["tetramer"] = OnLattice((0, 0), (1, 0), (0, 1), (1, -1)),
        ["heptamer"] = Lattice.Hexagon(1),
        ["chain"] = OnLattice((0, 0), (1, 0), (2, 0), (3, 0)),
        ["trapezoid"] = OnLattice((0, 0), (1, 0), (2, 0), (0, 1), (1, 1)),
        ["triangle"] = OnLattice((0, 0), (1, 0), (2, 0), (0, 1), (1, 1), (0, 2)),
        ["teardrop"] = [.. Lattice.Hexagon(1), Lattice.Site(1, 1)],
        ["hook"] = OnLattice((0, 0), (1, 0), (2, 0), (3, 0), (0, 1), (1, 1), (2, 1), (0, 2)),
    };

    private static readonly Dictionary<string, string> NameOf = BuiltIn.ToDictionary(
        entry => Write(entry.Value),
        entry => entry.Key
    );

    private double? typicalGap;

    /// <summary>A shape from cell centres, in cell diameters. Their centre of mass is moved to the origin.</summary>
    public Shape(IEnumerable<Vec> sites)
    {
        // Adding zero turns minus zero into zero.
        Vec[] given = [.. sites.Select(site => site + default(Vec))];
        if (given.Length == 0 || !given.All(site => double.IsFinite(site.LengthSquared)))
            throw new ArgumentException("A shape needs at least one cell, and finite coordinates.", nameof(sites));
        var centre = Vec.Mean(given);
        Sites = [.. given.Select(site => site - centre)];
        Coordinates = Write(given);
        Name = NameOf.GetValueOrDefault(Coordinates)
            ?? "custom-" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Coordinates)), 0, 4);
    }

    /// <summary>The names that <see cref="Named"/> knows.</summary>
    public static IReadOnlyCollection<string> Names => BuiltIn.Keys;

    /// <summary>The cell centres, about their centre of mass.</summary>
    public IReadOnlyList<Vec> Sites { get; }

    /// <summary>One of <see cref="Names"/>, or "custom-" and a hash of the coordinates.</summary>
    public string Name { get; }

    internal bool IsNamed => BuiltIn.ContainsKey(Name);

    /// <summary>The coordinates as given: <c>x y;x y;…</c>. This text enters the point's id.</summary>
    internal string Coordinates { get; }

    /// <summary>
    /// The median distance from a cell to its nearest neighbour, among a few cells from all over the list.
    /// </summary>
    internal double TypicalGap =>
        typicalGap ??= Enumerable
            .Range(0, 15)
            .Select(k => k * Sites.Count / 15)
            .Select(cell => Sites.Where((_, other) => other != cell).Min(site => (site - Sites[cell]).Length))
            .Order()
            .ElementAt(7);

    /// <summary>One of the built-in shapes, with neighbours one diameter apart.</summary>
    public static Shape Named(string name) =>
        BuiltIn.TryGetValue(name, out var sites)
            ? new(sites)
            : throw new ArgumentException($"There is no shape \"{name}\".", nameof(name));

    internal static Shape FromCoordinates(string text) =>
        new(
            from site in text.Split(';')
            let xy = site.Split(' ')
            select new Vec(
                double.Parse(xy[0], CultureInfo.InvariantCulture),
                double.Parse(xy[^1], CultureInfo.InvariantCulture)
            )
        );

    /// <inheritdoc/>
    public bool Equals(Shape? other) => other?.Coordinates == Coordinates;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Shape);

    /// <inheritdoc/>
    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    /// <inheritdoc/>
    public override string ToString() => Name;

    private static Vec[] OnLattice(params (int A, int B)[] sites) =>
        [.. sites.Select(site => Lattice.Site(site.A, site.B))];

    private static string Write(Vec[] sites) =>
        string.Join(';', sites.Select(site => FormattableString.Invariant($"{site.X} {site.Y}")));
}
