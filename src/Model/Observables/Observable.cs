using System.Globalization;

namespace Chemotaxis.Model;

/// <summary>A number for each cell that a user has typed. It is averaged over the cells at each sample.</summary>
/// <param name="Expression">In its canonical form.</param>
/// <param name="Constants">
/// The parameters that no point uses and it needs, as <c>name=value</c> with spaces between.
/// </param>
internal sealed record Observable(string Name, string Expression, string Constants = "")
{
    /// <summary>Its mean over the cells; null if the model lacks one of its names.</summary>
    /// <remarks>The caller must hold the lock on the model's graph.</remarks>
    public Node? MeanIn(TypedModel typed)
    {
        var graph = typed.Checked.Graph;
        var constants = Constants
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(setting => setting.Split('='))
            .ToDictionary(pair => pair[0], pair => graph.Constant(double.Parse(pair[1], CultureInfo.InvariantCulture)));
        var expression = Parser.Expression(new(Expression, Name));
        if (
            typed
                .Equations.FreeNames(expression)
                .Any(name => !typed.Has(name.Text) && !constants.ContainsKey(name.Text))
        )
            return null;
        var written = typed.Checked.Observe(expression, $"The observable {Name}");
        var value = graph.Rewrite(written, node =>
            node.Op == Op.Parameter ? constants.GetValueOrDefault(node.Name) : null
        );
        return LackedBy(typed, value).Any() ? null : graph.Make(Op.Mean, value);
    }

    /// <summary>The parameters that a value needs, and the model's points do not have.</summary>
    public static IEnumerable<string> LackedBy(TypedModel typed, Node value) =>
        Node.Needs([value]).Where(node => node.Op == Op.Parameter && !typed.Has(node.Name)).Select(node => node.Name);
}
