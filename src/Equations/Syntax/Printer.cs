using System.Diagnostics;
using System.Globalization;

namespace Chemotaxis.Equations;

/// <summary>Writes a parsed form as text. That text enters ids, so this format never changes.</summary>
internal static class Printer
{
    private enum Binding
    {
        Or,
        And,
        Not,
        Comparison,
        Sum,
        Product,
        Minus,
        Power,
        Atom,
    }

    public static string Text(Line line) => $"{LeftSide(line)} = {Text(line.Right)}";

    public static string LeftSide(Line line) =>
        line.Kind switch
        {
            LineKind.Rate => $"d{line.Name}/dt",
            LineKind.Start => $"{line.Name}(0)",
            _ => line.Name,
        };

    public static string Text(Expression expression) =>
        expression switch
        {
            Number number => number.Value.ToString(CultureInfo.InvariantCulture).Replace('E', 'e'),
            Name name => name.OfNeighbour ? $"{name.Text}[j]" : name.Text,
            VectorOf vector => $"[{Text(vector.X)}, {Text(vector.Y)}]",
            Component component => $"{Text(component.Vector, Binding.Atom)}.{component.Axis}",
            Unary { Sign: "-" } minus => $"-{Text(minus.Operand, Binding.Minus)}",
            Unary not => $"not {Text(not.Operand, Binding.Not)}",
            Binary { Sign: "^" } power => $"{Text(power.Left, Binding.Atom)}^{Text(power.Right, Binding.Minus)}",
            Binary binary =>
                $"{Text(binary.Left, BindingOf(binary))} {binary.Sign} {Text(binary.Right, BindingOf(binary) + 1)}",
            Comparison chain => Text(chain.Operands[0], Binding.Sum)
                + string.Concat(chain.Signs.Select((sign, k) => $" {sign} {Text(chain.Operands[k + 1], Binding.Sum)}")),
            Call { Within: { } reach } sum => $"{sum.Function}({Text(sum.Arguments[0])}, within = {Text(reach)})",
            Call call => $"{call.Function}({string.Join(", ", call.Arguments.Select(Text))})",
            _ => throw new UnreachableException(),
        };

    private static string Text(Expression expression, Binding needed) =>
        BindingOf(expression) < needed ? $"({Text(expression)})" : Text(expression);

    private static Binding BindingOf(Expression expression) =>
        expression switch
        {
            Binary { Sign: "or" } => Binding.Or,
            Binary { Sign: "and" } => Binding.And,
            Unary { Sign: "not" } => Binding.Not,
            Comparison => Binding.Comparison,
            Binary { Sign: "+" or "-" } => Binding.Sum,
            Binary { Sign: "^" } => Binding.Power,
            Binary => Binding.Product,
            Unary => Binding.Minus,
            _ => Binding.Atom,
        };
}
