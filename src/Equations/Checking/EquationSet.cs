using System.Security.Cryptography;
using System.Text;

namespace Chemotaxis.Equations;

/// <summary>A user's lines in their canonical form: in a fixed order, and without typography.</summary>
internal sealed class EquationSet : IEquatable<EquationSet>
{
    private const int LongestTitle = 32;

    public static readonly EquationSet Empty = new([]);

    private readonly Dictionary<(LineKind, string), Line> byLeftSide;

    private readonly int hash;

    private EquationSet(IEnumerable<Line> lines)
    {
        Lines = [.. lines.OrderBy(line => line.Name, StringComparer.Ordinal).ThenBy(line => line.Kind)];
        byLeftSide = Lines.ToDictionary(line => (line.Kind, line.Name));
        Kinds = new(Lines);
        Text = string.Join('\n', Lines.Select(Printer.Text));
        hash = Text.GetHashCode(StringComparison.Ordinal);
        Variables =
        [
            .. Lines
                .Where(line => line.Kind != LineKind.Value && line.Name != "p")
                .Select(line => line.Name)
                .Distinct(),
        ];
    }

    public IReadOnlyList<Line> Lines { get; }
    public Kinds Kinds { get; }

    /// <summary>The same for any comments, spacing and order of lines.</summary>
    public string Text { get; }

    /// <summary>For tables and legends: a short text itself, or else a few digits of its hash.</summary>
    public string Title =>
        Lines.Count == 1 && Text.Length <= LongestTitle
            ? Text
            : $"model {Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Text)))[..4]}";

    public IReadOnlyList<string> Variables { get; }

    /// <param name="parameters">The names that a campaign gives values to.</param>
    public static EquationSet Parse(Source source, IReadOnlyCollection<string> parameters)
    {
        var lines = Parser.Lines(source);
        CheckLeftSides(lines, parameters);
        var asWritten = new EquationSet(lines);
        var spelt = new EquationSet(
            lines.Select(line => line with { Right = asWritten.Respell(line.Right, parameters) })
        );
        foreach (var line in spelt.Lines.OrderBy(line => line.At.Offset))
            spelt.RefuseUnknownNames(line.Right, parameters);
        return new(spelt.Lines.Select(line => line with { Right = spelt.ResolveProducts(line.Right) }));
    }

    /// <summary>Reads what <see cref="Text"/> gave.</summary>
    public static EquationSet FromText(string canonical) => new(Parser.Lines(new(canonical, "equations")));

    public bool Equals(EquationSet? other) => other?.Text == Text;

    public override bool Equals(object? obj) => Equals(obj as EquationSet);

    public override int GetHashCode() => hash;

    public override string ToString() => Text;

    public Line? Find(LineKind kind, string name) => byLeftSide.GetValueOrDefault((kind, name));

    public bool Defines(string name) => Enum.GetValues<LineKind>().Any(kind => Find(kind, name) is not null);

    /// <summary>An expression that may use these lines' names, in its canonical form.</summary>
    public Expression Read(Source source, IReadOnlyCollection<string> parameters) =>
        ResolveProducts(Respell(Parser.Expression(source), parameters));

    /// <summary>The names that are neither built in nor defined here. They must be parameters.</summary>
    public IEnumerable<Name> FreeNames(Expression expression) =>
        expression.Descendants().OfType<Name>().Where(name => !Vocabulary.IsReserved(name.Text) && !Defines(name.Text));

    public void RefuseUnknownNames(Expression expression, IReadOnlyCollection<string> parameters)
    {
        if (FreeNames(expression).FirstOrDefault(name => !parameters.Contains(name.Text)) is not { } unknown)
            return;
        var suggestion = Vocabulary.Suggest(
            unknown.Text,
            [.. Lines.Select(line => line.Name), .. parameters, .. Vocabulary.Terms, .. Vocabulary.Given]
        );
        if (unknown.Text == "e")
            suggestion = " For e to a power, write exp(…).";
        var remedy = suggestion == "" ? " Give it a line of its own, or a value under [parameters]." : suggestion;
        var mistake = unknown.At.Mistake($"Unknown name {unknown.Text}.{remedy}");
        mistake.IsUnknownName = true;
        throw mistake;
    }

    private static void CheckLeftSides(List<Line> lines, IReadOnlyCollection<string> parameters)
    {
        HashSet<string> variables = [];
        foreach (var (index, line) in lines.Index())
        {
            var mayBeTyped =
                line.Kind == LineKind.Value
                    ? Vocabulary.Terms.Contains(line.Name)
                    : (line.Kind, line.Name) is (LineKind.Start, "p");
            if (Vocabulary.IsReserved(line.Name) && !mayBeTyped)
                throw line.At.Mistake(Reserved(line));
            if (parameters.Contains(line.Name))
                throw line.At.Mistake(
                    $"{line.Name} is a parameter, and cannot be defined again. Set it under [model] or [derived], "
                        + "or use another name."
                );
            bool Clashes(Line other) =>
                other.Name == line.Name
                && (other.Kind == line.Kind || other.Kind == LineKind.Value || line.Kind == LineKind.Value);
            if (lines.Take(index).Any(Clashes))
                throw line.At.Mistake($"{line.Name} is defined twice. Keep one of them.");
            if (line.Kind != LineKind.Value && line.Name != "p")
                variables.Add(line.Name);
            if (variables.Count > EquationLimits.Variables)
                throw line.At.Mistake($"This is past the limit of {EquationLimits.Variables} variables.");
        }
    }

    private static string Reserved(Line line) =>
        line.Name switch
        {
            "p" => "p is built in, and cannot be defined again. Shape it with cil, persistence, noise and drive.",
            "r" or "v" or "x" or "y" =>
                $"{line.Name} is built in, and cannot be defined again. Move cells with force and push.",
            _ when Vocabulary.Terms.Contains(line.Name) =>
                $"{line.Name} is a term, and cannot be a variable. Give the variable another name, "
                    + $"and write {line.Name} = that.",
            _ => $"{line.Name} is a built-in name, and cannot be defined again. Use another.",
        };

    /// <summary>A Greek letter that means nothing by itself stands for its name, as β does for beta.</summary>
    private Expression Respell(Expression expression, IReadOnlyCollection<string> parameters)
    {
        bool IsKnown(string name) => Vocabulary.IsReserved(name) || Defines(name) || parameters.Contains(name);
        string Meant(string name) =>
            !IsKnown(name) && IsKnown(Typography.SpeltOut(name)) ? Typography.SpeltOut(name) : name;
        return expression.Map(part => Respell(part, parameters)) switch
        {
            Name name => name with { Text = Meant(name.Text) },
            Call call => call with { Function = Meant(call.Function) },
            var other => other,
        };
    }

    private Expression ResolveProducts(Expression expression)
    {
        var resolved = expression.Map(ResolveProducts);
        if (resolved is not Binary { Sign: Typography.Dot or Typography.Cross } product)
            return resolved;
        if (!Kinds.IsVector(product.Left) || !Kinds.IsVector(product.Right))
            return product with { Sign = "*" };
        return new Call(product.At, product.Sign == Typography.Dot ? "dot" : "cross", [product.Left, product.Right]);
    }
}
