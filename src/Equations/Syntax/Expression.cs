namespace Chemotaxis.Equations;

/// <summary>An expression as it was written.</summary>
internal abstract record Expression(Place At)
{
    /// <summary>This with each of its direct parts changed.</summary>
    public Expression Map(Func<Expression, Expression> change) =>
        this switch
        {
            VectorOf vector => vector with { X = change(vector.X), Y = change(vector.Y) },
            Component component => component with { Vector = change(component.Vector) },
            Unary unary => unary with { Operand = change(unary.Operand) },
            Binary binary => binary with { Left = change(binary.Left), Right = change(binary.Right) },
            Comparison chain => chain with { Operands = [.. chain.Operands.Select(change)] },
            Call call => call with
            {
                Arguments = [.. call.Arguments.Select(change)],
                Within = call.Within is null ? null : change(call.Within),
            },
            _ => this,
        };

    /// <summary>This and all within it.</summary>
    public List<Expression> Descendants()
    {
        List<Expression> found = [];
        Expression Visit(Expression part)
        {
            found.Add(part);
            return part.Map(Visit);
        }
        Visit(this);
        return found;
    }
}

internal sealed record Number(Place At, double Value) : Expression(At);

/// <param name="OfNeighbour">Whether <c>[j]</c> follows it.</param>
internal sealed record Name(Place At, string Text, bool OfNeighbour = false) : Expression(At);

internal sealed record VectorOf(Place At, Expression X, Expression Y) : Expression(At);

/// <param name="Axis">x or y.</param>
internal sealed record Component(Place At, Expression Vector, string Axis) : Expression(At);

/// <param name="Sign">- or not.</param>
internal sealed record Unary(Place At, string Sign, Expression Operand) : Expression(At);

internal sealed record Binary(Place At, string Sign, Expression Left, Expression Right) : Expression(At);

/// <summary>One comparison, or a chain of them as in Python: <c>0 &lt; x &lt; 1</c>.</summary>
internal sealed record Comparison(Place At, IReadOnlyList<string> Signs, IReadOnlyList<Expression> Operands)
    : Expression(At);

internal sealed record Call(Place At, string Function, IReadOnlyList<Expression> Arguments, Expression? Within = null)
    : Expression(At);

internal enum LineKind
{
    /// <summary><c>name = …</c></summary>
    Value,

    /// <summary><c>dX/dt = …</c></summary>
    Rate,

    /// <summary><c>X(0) = …</c></summary>
    Start,
}

internal sealed record Line(Place At, LineKind Kind, string Name, Expression Right);
