namespace Chemotaxis.Tests;

/// <summary>Valid equations that use the whole language, and stay finite. The variable z has a random rate.</summary>
internal sealed class RandomEquations(Random random)
{
    public string Model(int depth) =>
        $"""
            a(0) = normal()
            b(0) = [uniform(), normal()]
            h = {Number(depth - 1, inPair: false).Replace("h[j]", "a[j]").Replace("(h)", "(a)")}
            dz/dt = {Number(depth, inPair: false)} + sum({Number(depth, inPair: true)})
            """;

    private string Pick(params string[] choices) => choices[random.Next(choices.Length)];

    private string Number(int depth, bool inPair)
    {
        if (depth <= 0)
            return inPair && random.Next(2) == 0
                ? Pick("d", "a[j]", "h[j]", "cell[j]", "u.y")
                : Pick("a", "(h)", "x", "t", "cell", "tau", "0.3", "2");
        string N() => Number(depth - 1 - random.Next(2), inPair);
        string V() => Vector(depth - 1, inPair);
        return random.Next(inPair ? 11 : 14) switch
        {
            0 or 1 => $"({N()} {Pick("+", "-", "*")} {N()})",
            2 => $"({N()} / (1 + {N()}^2))",
            3 => $"{Pick("sin", "cos", "tanh", "abs")}({N()})",
            4 => $"{Pick("sqrt", "log", "exp")}(2 + sin({N()}))",
            5 => $"{Pick("min", "max")}({N()}, {N()})",
            6 => $"if({N()} {Pick("<", ">=")} 0.123 {Pick("and", "or not")} {N()} != 2, {N()}, {N()})",
            7 => $"if(abs({N()}) < 0, sqrt(-1), (2 + cos({N()}))^tanh({N()}))",
            8 => $"{Pick("dot", "cross")}({V()}, {V()})",
            9 => $"norm({V()})",
            10 => $"atan2({N()}, 2 + cos({N()}))",
            11 => $"mean({N()})",
            _ => $"sum({Number(depth - 1, inPair: true)}{Pick("", ", within = 2.3")})",
        };
    }

    private string Vector(int depth, bool inPair)
    {
        if (depth <= 0)
            return inPair && random.Next(2) == 0
                ? Pick("u", "b[j]", "p[j]", "r[j]")
                : Pick("b", "p", "q", "r", "r(0)", "grad(S)");
        return random.Next(inPair ? 3 : 4) switch
        {
            0 => $"[{Number(depth - 1, inPair)}, {Number(depth - 1, inPair)}]",
            1 => $"({Vector(depth - 1, inPair)} - {Vector(depth - 1, inPair)})",
            2 => $"({Number(depth - 1, inPair)} * {Vector(depth - 1, inPair)})",
            _ => $"sum({Number(depth - 1, inPair: true)} * u)",
        };
    }
}
