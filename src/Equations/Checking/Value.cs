namespace Chemotaxis.Equations;

/// <summary>A number, or a vector as its two components.</summary>
internal sealed record Value(Node X, Node? Y = null)
{
    public bool IsVector => Y is not null;
    public IEnumerable<Node> Components => Y is null ? [X] : [X, Y];
    public bool IsForPairs => Components.Any(node => node.IsForPairs);

    public Value Map(Func<Node, Node> change) => new(change(X), Y is null ? null : change(Y));

    /// <summary>Component by component. Both must be of one kind.</summary>
    public Value Zip(Value other, Func<Node, Node, Node> combine) =>
        new(combine(X, other.X), Y is null || other.Y is null ? null : combine(Y, other.Y));
}
