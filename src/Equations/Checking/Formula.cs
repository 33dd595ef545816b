namespace Chemotaxis.Equations;

/// <summary>An expression of parameters alone, as in <c>where</c> and <c>[derived]</c>.</summary>
internal sealed record Formula(Node Root, IReadOnlyList<Name> Parameters, Place At)
{
    public static Formula Parse(Source source, IReadOnlyCollection<string> parameters)
    {
        var none = EquationSet.Empty;
        var expression = none.Read(source, parameters);
        none.RefuseUnknownNames(expression, parameters);
        static bool NeedsCells(Expression part) =>
            part switch
            {
                Name name => name.OfNeighbour
                    || (name.Text != "pi" && Vocabulary.Terms.Concat(Vocabulary.Given).Contains(name.Text)),
                Call call => call.Function is "sum" or "mean" or "r" or "normal" or "uniform" or "xi",
                _ => false,
            };
        if (expression.Descendants().Find(NeedsCells) is { } culprit)
            throw culprit.At.Mistake("Only numbers and parameters can stand here, since no cell exists yet.");
        var lowering = new Lowering(new(), none, new Dictionary<string, Expression>());
        var root = lowering.Expect(vector: false, lowering.OfCell(expression), expression, "This").X;
        return new(root, [.. none.FreeNames(expression)], new(source, 0));
    }
}
