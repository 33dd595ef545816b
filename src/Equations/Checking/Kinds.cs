namespace Chemotaxis.Equations;

/// <summary>
/// Works out which names are vectors. A variable may have only a rate, and that may name the variable itself.
/// </summary>
internal sealed class Kinds
{
    private readonly HashSet<string> vectors = [.. Vocabulary.GivenVectors, .. Vocabulary.VectorTerms];

    /// <summary>
    /// Everything is a number until one of its lines shows otherwise. Mismatches are found later, in their places.
    /// </summary>
    public Kinds(IReadOnlyList<Line> lines)
    {
        HashSet<string> started = [.. lines.Where(line => line.Kind == LineKind.Start).Select(line => line.Name)];
        var deciding = lines.Where(line => line.Kind != LineKind.Rate || !started.Contains(line.Name)).ToList();
        while (deciding.Find(line => !IsVector(line.Name) && IsVector(line.Right)) is { } found)
            vectors.Add(found.Name);
    }

    public bool IsVector(string name) => vectors.Contains(name);

    public bool IsVector(Expression expression) =>
        expression switch
        {
            VectorOf or Call { Function: "unit" or "grad" or "r" } => true,
            Name name => IsVector(name.Text),
            Unary { Sign: "-" } minus => IsVector(minus.Operand),
            Binary { Sign: "+" or "-" or "*" } binary => IsVector(binary.Left) || IsVector(binary.Right),
            Binary { Sign: Typography.Dot or Typography.Cross } product => IsVector(product.Left)
                != IsVector(product.Right),
            Binary { Sign: "/" } quotient => IsVector(quotient.Left),
            Call { Function: "if" } choice => choice.Arguments.Skip(1).Any(IsVector),
            Call { Function: "sum" or "mean" } total => total.Arguments.Any(IsVector),
            _ => false,
        };
}
