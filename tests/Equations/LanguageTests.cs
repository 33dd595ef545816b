using Chemotaxis.Equations;

namespace Chemotaxis.Tests;

public class LanguageTests
{
    [Theory]
    [InlineData("-2^2", -4)]
    [InlineData("2^3^2", 512)]
    [InlineData("2**-1", 0.5)]
    [InlineData("(-2)^(1 + 2)", -8)]
    [InlineData("8 / 4 / 2 - 1 - 1", -1)]
    [InlineData("1 < 2 < 2", 0)]
    [InlineData("not 1 > 2 and 0 or 3 != 3", 0)]
    [InlineData("if(tau == 1, 5, sqrt(-1))", 5)]
    [InlineData("cross([1, 2], [3, 4]) + dot([1, 2], [3, 4]) + norm([3, 4])", 14)]
    [InlineData("unit([0, 0]).x + (2 * [1, 2] / 4).y", 1)]
    [InlineData("max(abs(-3), min(1, 2))", 3)]
    [InlineData("3\u00A0−\u00A02·τ²", 1)]
    [InlineData("[1, 2] × [3, 4] × 2", -4)]
    public void An_expression_has_the_value_that_Python_would_give(string expression, double expected)
    {
        var point = Point.Typed($"z(0) = {expression}");
        Assert.Equal(expected, Interpreter.Of(point).ValueOf(point.Model.Typed.Checked.Variables[0].Start));
    }

    [Theory]
    [InlineData("x * y")]
    [InlineData("exp(-norm(r - [1, 2])^2 / 3) / (2 + sin(x))")]
    [InlineData("sqrt(1 + x^2) * log(3 + y) + tanh(x) * cos(y)")]
    [InlineData("atan2(y, x) + x^y + abs(x - 2) + max(x, y) * min(x, y) + if(x > 0, x^3, 1)")]
    public void A_gradient_is_the_slope(string signal)
    {
        var model = Point.Typed($"S = {signal}\nslope = grad(S)").Model.Typed.Checked;
        double At(Node node, double x, double y) =>
            new Interpreter((leaf, _) => leaf.Name == Inputs.X ? x : y).ValueOf(node);
        var level = model.Names["S"].X;
        var slope = model.Names["slope"].Components.ToList();
        Assert.Equal((At(level, 0.70001, 0.4) - At(level, 0.69999, 0.4)) / 2e-5, At(slope[0], 0.7, 0.4), 1e-7);
        Assert.Equal((At(level, 0.7, 0.40001) - At(level, 0.7, 0.39999)) / 2e-5, At(slope[1], 0.7, 0.4), 1e-7);
    }

    [Theory]
    [InlineData("cil=β*(A)\n\n# the rate\ndA / dt=S−A")]
    [InlineData("dA/dt = (S # goes on\n - A)\r\ncil = 𝛽 · A")]
    public void Spelling_changes_no_id(string text) =>
        Assert.Equal(Point.Typed("dA/dt = S - A\ncil = beta * A").Id, Point.Typed(text).Id);

    [Fact]
    public void Only_parameters_that_are_used_enter_the_id()
    {
        const string text = "cil = gain * S";
        var point = Point.Typed(text, ("gain", 2));
        Assert.Null(point["beta"]);
        Assert.Equal(point.Id, Point.Typed(text, ("gain", 2), ("beta", 5), ("spare", 1)).Id);
        Assert.NotEqual(point.Id, Point.Typed(text, ("gain", 3)).Id);
    }

    [Theory]
    [InlineData("cil = betta * S", 1, 7, "Did you mean beta?")]
    [InlineData("# one\n# two\ncil = q", 3, 7, "vector")]
    [InlineData("a = b\nb = a\ncil = a", 2, 5, "circle")]
    [InlineData("cil = 2 * d", 1, 11, "pair")]
    [InlineData("dz/dt = normal()", 1, 9, "normal")]
    [InlineData("noise = xi()", 1, 9, "xi")]
    [InlineData("dz/dt = xi()^2", 1, 1, "first power")]
    [InlineData("cil = 2 S", 1, 9, "To multiply")]
    [InlineData("cil = (1 + S", 1, 7, "never closed")]
    [InlineData("cil = 1\ncil = 2", 2, 1, "twice")]
    [InlineData("x = 1", 1, 1, "built in")]
    [InlineData("cil = sum(1, within = x)", 1, 23, "within")]
    public void A_mistake_is_shown_where_it_is(string text, int line, int column, string words)
    {
        var said = Assert.Throws<InvalidPointException>(() => Point.Typed(text)).Message.Split('\n');
        Assert.StartsWith($"equations:{line}:{column}: ", said[0]);
        Assert.Contains(words, said[0]);
        Assert.Equal([$"    {text.Split('\n')[line - 1]}", "^".PadLeft(4 + column)], said[1..]);
    }

    [Fact]
    public void Text_past_a_limit_is_refused()
    {
        static string Lines(int count, Func<int, string> line) =>
            string.Join('\n', Enumerable.Range(1, count).Select(line));
        string[] texts =
        [
            $"cil = {new string('(', 5000)}1{new string(')', 5000)}",
            $"cil = {new string('-', 5000)}1",
            "#" + new string(' ', EquationLimits.Characters),
            Lines(EquationLimits.Variables + 1, k => $"z{k}(0) = 1"),
            "h0 = x\n" + Lines(20, k => $"h{k} = sum(h{k - 1}[j])"),
            "h0 = x\n" + Lines(600, k => $"h{k} = sin(h{k - 1})"),
            Lines(600, k => $"h{k} = h{k + 1}") + "\nh601 = x",
            Lines(9, k => $"h{k} = sum(1, within = {k})") + "\ncil = h1 + h2 + h3 + h4 + h5 + h6",
        ];
        Assert.All(texts, text =>
            Assert.Contains("limit", Assert.Throws<InvalidPointException>(() => Point.Typed(text)).Message)
        );
    }

    [Fact]
    public void Mangled_equations_are_refused_or_run_and_print_as_they_were_read()
    {
        string[] pieces =
        [
            .. "( ) [ ] , . = == - ^ ² · × \n # [j] (0) /dt d u r v q x t S 0 1e999 sum( mean( grad( if( xi() normal() within= not \0 \uD835 β".Split(
                ' '
            ),
            " ",
        ];
        var random = new Random(3);
        var accepted = 0;
        for (var trial = 0; trial < 1500; trial++)
        {
            var text = new RandomEquations(random).Model(depth: 1);
            var at = random.Next(text.Length);
            text = text.Remove(at, Math.Min(random.Next(3), text.Length - at))
                .Insert(at, pieces[random.Next(pieces.Length)]);
            Point point;
            try
            {
                point = Point.Typed(text, ("cells", 3), ("duration", 2e-4));
            }
            catch (InvalidPointException)
            {
                continue;
            }
            Assert.Equal(point["equations"], Point.Typed((string)point["equations"])["equations"]);
            if (accepted++ % 4 == 0)
                Assert.Single(Simulator.Run(point, 1));
        }
        Assert.InRange(accepted, 50, 1000);
    }
}
