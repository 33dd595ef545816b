namespace Chemotaxis.Equations;

/// <summary>This part has the operators and the functions.</summary>
internal sealed partial class Lowering
{
    /// <summary>
    /// The parameter that turns a standard normal number into white noise: one over the root of the step.
    /// </summary>
    public const string PerRootStep = "1/sqrt(step)";

    private readonly HashSet<Node> reaches = [];

    private Node NumberOf(Expression expression, string subject) =>
        graph.AsNumber(Expect(vector: false, Lower(expression), expression, subject).X);

    private Node TestOf(Expression expression) => graph.AsTest(NumberOf(expression, "A test"));

    private (Node X, Node Y) VectorOf(Expression expression, string subject)
    {
        var value = Expect(vector: true, Lower(expression), expression, subject);
        return (value.X, value.Y ?? graph.Zero);
    }

    private Value ComponentOf(Component component)
    {
        var (x, y) = VectorOf(component.Vector, $"What stands before .{component.Axis}");
        return new(component.Axis == "x" ? x : y);
    }

    private Value Apply(Unary unary) =>
        unary.Sign == "not"
            ? new(graph.Make(Op.Not, TestOf(unary.Operand)))
            : Lower(unary.Operand).Map(graph.AsNumber).Map(graph.Negate);

    private Value Apply(Binary binary)
    {
        if (binary.Sign is "and" or "or")
            return new(graph.Make(binary.Sign == "and" ? Op.And : Op.Or, TestOf(binary.Left), TestOf(binary.Right)));
        if (binary.Sign == "^")
            return new(graph.Power(NumberOf(binary.Left, "A base"), NumberOf(binary.Right, "An exponent")));

        var left = Lower(binary.Left).Map(graph.AsNumber);
        if (binary.Sign == "/")
        {
            var divisor = NumberOf(binary.Right, "A divisor");
            return left.Map(node => graph.Divide(node, divisor));
        }
        var right = Lower(binary.Right).Map(graph.AsNumber);
        return (binary.Sign, left.IsVector, right.IsVector) switch
        {
            ("*", true, true) => throw Mistake(
                binary.At,
                "Two vectors cannot be multiplied with *. Write dot(a, b) or cross(a, b)."
            ),
            ("*", _, false) => left.Map(node => graph.Multiply(node, right.X)),
            ("*", _, _) => right.Map(node => graph.Multiply(left.X, node)),
            _ when left.IsVector != right.IsVector => throw Mistake(
                binary.At,
                $"{binary.Sign} cannot join a number and a vector."
            ),
            ("+", _, _) => left.Zip(right, graph.Add),
            _ => left.Zip(right, graph.Subtract),
        };
    }

    private Value Compare(Comparison chain)
    {
        Node[] operands = [.. chain.Operands.Select(operand => NumberOf(operand, "What is compared"))];
        Node Link(string sign, int k) =>
            sign switch
            {
                "<" => graph.Make(Op.Less, operands[k], operands[k + 1]),
                ">" => graph.Make(Op.Less, operands[k + 1], operands[k]),
                "<=" => graph.Make(Op.LessOrEqual, operands[k], operands[k + 1]),
                ">=" => graph.Make(Op.LessOrEqual, operands[k + 1], operands[k]),
                "==" => graph.Make(Op.Equal, operands[k], operands[k + 1]),
                _ => graph.Make(Op.Not, graph.Make(Op.Equal, operands[k], operands[k + 1])),
            };
        return new(chain.Signs.Select(Link).Aggregate((all, next) => graph.Make(Op.And, all, next)));
    }

    private Value Apply(Call call)
    {
        if (call is { Function: "r", Arguments: [Number { Value: 0 }] })
            return new(Input(Inputs.StartX), Input(Inputs.StartY));
        CheckArguments(call);
        var arguments = call.Arguments;
        var subject = $"The argument of {call.Function}";
        return call.Function switch
        {
            "normal" or "uniform" or "xi" => new(Draw(call)),
            "if" => Choose(call),
            "sum" => Sum(call),
            "mean" => OfCell(arguments[0], chance == Chance.OfStarts ? chance : Chance.None)
                .Map(node => graph.Make(Op.Mean, node)),
            "grad" => Gradient(call),
            "dot" => new(Dot(VectorOf(arguments[0], subject), VectorOf(arguments[1], subject))),
            "cross" => new(Cross(VectorOf(arguments[0], subject), VectorOf(arguments[1], subject))),
            "norm" => new(Norm(VectorOf(arguments[0], subject))),
            "unit" => Unit(VectorOf(arguments[0], subject)),
            _ => new(
                graph.Make(
                    Enum.Parse<Op>(call.Function, ignoreCase: true),
                    [.. arguments.Select(each => NumberOf(each, subject))]
                )
            ),
        };
    }

    private void CheckArguments(Call call)
    {
        var name = call.Function;
        if (Vocabulary.Functions.TryGetValue(name, out var count))
        {
            if (call.Arguments.Count == count)
                return;
            throw Mistake(
                call.At,
                $"{name} takes {count} argument{(count == 1 ? "" : "s")}, and here has {call.Arguments.Count}."
            );
        }
        var hint = name switch
        {
            "ln" => " The natural logarithm is log.",
            "pow" => " Write a^b.",
            _ when call.Arguments is [Number { Value: 0 }] =>
                " Only r(0) can be read. To keep another start, give it to a variable without a rate.",
            _ when Vocabulary.IsReserved(name) || equations.Defines(name) => " To multiply, write *.",
            _ => Vocabulary.Suggest(name, Vocabulary.Functions.Keys),
        };
        throw Mistake(call.At, $"There is no function {name}.{hint}");
    }

    private Node Draw(Call call)
    {
        var isWhiteNoise = call.Function == "xi";
        if (chance != (isWhiteNoise ? Chance.OfRates : Chance.OfStarts))
        {
            throw Mistake(
                call.At,
                isWhiteNoise
                    ? "xi() belongs in the line of a rate, dX/dt = …, outside any sum or mean. In a start, "
                        + "use normal()."
                    : $"{call.Function}() belongs in the line of a start, X(0) = …, outside any sum. In a rate, "
                        + "use xi()."
            );
        }
        if (Draws.Count == EquationLimits.ChanceCalls)
            throw Mistake(call.At, $"This is past the limit of {EquationLimits.ChanceCalls} random numbers.");
        var drawn = graph.Leaf(
            isWhiteNoise ? Op.Kick : Enum.Parse<Op>(call.Function, ignoreCase: true),
            value: Draws.Count + 1
        );
        Draws.Add(drawn);
        return isWhiteNoise ? graph.Multiply(drawn, graph.Leaf(Op.Parameter, PerRootStep)) : drawn;
    }

    private Value Choose(Call call)
    {
        var test = TestOf(call.Arguments[0]);
        var ifTrue = Lower(call.Arguments[1]).Map(graph.AsNumber);
        var ifFalse = Expect(
            ifTrue.IsVector,
            Lower(call.Arguments[2]),
            call.Arguments[2],
            "Like the other branch, this one"
        );
        return ifTrue.Zip(ifFalse.Map(graph.AsNumber), (a, b) => graph.Select(test, a, b));
    }

    private Value Sum(Call call)
    {
        var outer = chance;
        chance = Chance.None;
        var term = Lower(call.Arguments[0]).Map(graph.AsNumber);
        var reach = call.Within is null ? graph.Leaf(Op.Parameter, "range") : NumberOf(call.Within, "within");
        chance = outer;
        if (call.Within is { } within)
        {
            if (reach.Varies != Varies.Never)
                throw Mistake(within.At, "within must be fixed for a point: numbers and parameters only.");
            reaches.Add(reach);
            if (reaches.Count > EquationLimits.Reaches)
                throw Mistake(within.At, $"This is past the limit of {EquationLimits.Reaches} values of within.");
        }
        return term.Map(node => graph.Make(Op.Sum, node, reach));
    }

    private Value Gradient(Call call)
    {
        var field = NumberOf(call.Arguments[0], "The argument of grad");
        if (field.IsForPairs || !field.VariesAtMost(Varies.WithPosition | Varies.WithTime))
        {
            var why = call.At.Source.IsBuiltIn ? " With p0, the term drive takes grad(S)." : "";
            throw Mistake(call.At, $"grad takes only an expression of position, time and parameters.{why}");
        }
        return new(graph.Derivative(field, Input(Inputs.X)), graph.Derivative(field, Input(Inputs.Y)));
    }

    private Node Dot((Node X, Node Y) a, (Node X, Node Y) b) =>
        graph.Add(graph.Multiply(a.X, b.X), graph.Multiply(a.Y, b.Y));

    private Node Cross((Node X, Node Y) a, (Node X, Node Y) b) =>
        graph.Subtract(graph.Multiply(a.X, b.Y), graph.Multiply(a.Y, b.X));

    private Node Norm((Node X, Node Y) vector) => graph.Make(Op.Sqrt, Dot(vector, vector));

    private Value Unit((Node X, Node Y) vector)
    {
        var norm = Norm(vector);
        var inverse = graph.Select(graph.Make(Op.Equal, norm, graph.Zero), graph.Zero, graph.Divide(graph.One, norm));
        return new(graph.Multiply(vector.X, inverse), graph.Multiply(vector.Y, inverse));
    }
}
