using System.Globalization;
using Superpower;
using Superpower.Model;
using Superpower.Parsers;
using ExpressionParser = Superpower.TokenListParser<Chemotaxis.Equations.TokenKind, Chemotaxis.Equations.Expression>;

namespace Chemotaxis.Equations;

/// <summary>The grammar, with Python's precedence. It knows nothing of what names mean.</summary>
internal sealed class Parser
{
    private readonly Source source;
    private readonly ExpressionParser whole;

    private Parser(Source source)
    {
        this.source = source;
        ExpressionParser? either = null,
            signed = null,
            negated = null;
        var any = Parse.Ref(() => either!);
        var postfix = Atom(any)
            .Then(atom => Suffix().Many().Select(suffixes => suffixes.Aggregate(atom, (inner, apply) => apply(inner))));
        var power = postfix.Then(left =>
            Sign("^")
                .Then(sign => Parse.Ref(() => signed!).Select(right => Join(sign, left, right)))
                .OptionalOrDefault(left)
        );
        signed = Prefixed(Sign("-", "+"), Parse.Ref(() => signed!)).Or(power).Named("value");
        var product = Parse.Chain(Sign("*", "/", Typography.Dot, Typography.Cross), signed, Join);
        var sum = Parse.Chain(Sign("+", "-"), product, Join);
        negated = Prefixed(Sign("not"), Parse.Ref(() => negated!)).Or(Compared(sum)).Named("value");
        var both = Parse.Chain(Sign("and"), negated, Join);
        either = Parse.Chain(Sign("or"), both, Join);
        whole = either.AtEnd();
    }

    private static TokenListParser<TokenKind, Token<TokenKind>> Word => Token.EqualTo(TokenKind.Name);

    public static List<Line> Lines(Source source) => Lexer.Lines(source).ConvertAll(new Parser(source).LineOf);

    public static Expression Expression(Source source)
    {
        Token<TokenKind>[] tokens = [.. Lexer.Lines(source).SelectMany(line => line)];
        if (tokens.Length > EquationLimits.SymbolsPerLine)
            throw new Place(source, 0).Mistake($"This is past the limit of {EquationLimits.SymbolsPerLine} symbols.");
        return new Parser(source).ExpressionOf(tokens, new(source, 0));
    }

    private static string TextOf(Token<TokenKind> token) =>
        token.Kind == TokenKind.Name
            ? Typography.PlainName(token.ToStringValue())
            : Typography.Sign(token.ToStringValue());

    private static TokenListParser<TokenKind, Token<TokenKind>> Sign(params string[] signs) =>
        Token.EqualTo(TokenKind.Sign).Where(token => signs.Contains(TextOf(token)));

    private Place At(Token<TokenKind> token) => new(source, token.Position.Absolute);

    private Line LineOf(Token<TokenKind>[] tokens)
    {
        var texts = Array.ConvertAll(tokens, TextOf);
        var at = At(tokens[0]);
        var (kind, name, used) = texts switch
        {
            _ when tokens[0].Kind != TokenKind.Name => throw Malformed(at),
            [var value, "=", ..] => (LineKind.Value, value, 2),
            [['d', not (>= '0' and <= '9'), ..] rate, "/", "dt", "=", ..] => (LineKind.Rate, rate[1..], 4),
            [var start, "(", "0", ")", "=", ..] => (LineKind.Start, start, 5),
            _ => throw Malformed(at),
        };
        return new(at, kind, name, ExpressionOf(tokens[used..], At(tokens[used - 1])));
    }

    private static EquationException Malformed(Place at) =>
        at.Mistake(
            "A line must be name = …, dX/dt = … or X(0) = …. To go on with the line before, "
                + "put brackets around its right side."
        );

    private Expression ExpressionOf(Token<TokenKind>[] tokens, Place start)
    {
        var result = whole.TryParse(new(tokens));
        if (result.HasValue)
            return result.Value;
        if (result.Remainder.IsAtEnd)
            throw (tokens.Length == 0 ? start : At(tokens[^1])).Mistake("A value is missing after this.");

        var stuck = result.Remainder.First();
        var before = tokens.LastOrDefault(token => token.Position.Absolute < stuck.Position.Absolute);
        var followsValue = before.HasValue && (before.Kind != TokenKind.Sign || TextOf(before) is ")" or "]");
        var hint = TextOf(stuck) switch
        {
            "=" => " To compare, write ==.",
            "if" or "else" => " Write if(test, a, b).",
            _ when followsValue && (stuck.Kind != TokenKind.Sign || TextOf(stuck) == "(") => " To multiply, write *.",
            _ => "",
        };
        throw At(stuck).Mistake($"\"{stuck.ToStringValue()}\" cannot stand here.{hint}");
    }

    private Expression Join(Token<TokenKind> sign, Expression left, Expression right) =>
        new Binary(At(sign), TextOf(sign), left, right);

    private ExpressionParser Prefixed(TokenListParser<TokenKind, Token<TokenKind>> prefix, ExpressionParser operand) =>
        from sign in prefix
        from value in operand
        select TextOf(sign) == "+" ? value : new Unary(At(sign), TextOf(sign), value);

    private ExpressionParser Compared(ExpressionParser operand) =>
        from first in operand
        from rest in Sign("<", "<=", ">", ">=", "==", "!=").Then(sign => operand.Select(value => (sign, value))).Many()
        select rest.Length == 0
            ? first
            : new Comparison(
                At(rest[0].sign),
                [.. rest.Select(each => TextOf(each.sign))],
                [first, .. rest.Select(each => each.value)]
            );

    private ExpressionParser Atom(ExpressionParser any)
    {
        var number = Token.EqualTo(TokenKind.Number).Select(NumberOf);
        var vector =
            from open in Sign("[")
            from parts in any.ManyDelimitedBy(Sign(","))
            from close in Sign("]")
            select parts is [var x, var y]
                ? (Expression)new VectorOf(At(open), x, y)
                : throw At(open).Mistake("A vector has two components: [a, b].");
        return number.Or(Word.Then(word => NameOrCall(word, any))).Or(vector).Or(any.Between(Sign("("), Sign(")")));
    }

    private Expression NumberOf(Token<TokenKind> token)
    {
        var value = double.Parse(token.ToStringValue().Replace('−', '-'), CultureInfo.InvariantCulture);
        return double.IsFinite(value)
            ? new Number(At(token), value)
            : throw At(token).Mistake("This number is too large.");
    }

    private ExpressionParser NameOrCall(Token<TokenKind> word, ExpressionParser any)
    {
        var name = new Name(At(word), TextOf(word));
        var keyword = Word.Where(token => TextOf(token) == "within")
            .Then(_ => Sign("="))
            .Try()
            .Value(true)
            .OptionalOrDefault();
        var call =
            from open in Sign("(")
            from arguments in keyword.Then(isReach => any.Select(value => (isReach, value))).ManyDelimitedBy(Sign(","))
            from close in Sign(")")
            select (Expression)CallOf(name, arguments);
        var ofNeighbour =
            from open in Sign("[")
            from index in any
            from close in Sign("]")
            select index is Name { Text: "j", OfNeighbour: false }
                ? (Expression)(name with { OfNeighbour = true })
                : throw index.At.Mistake(
                    "Only [j], the other cell of a pair, can follow a name. For a component, write .x or .y."
                );
        return call.Or(ofNeighbour).OptionalOrDefault(name);
    }

    private static Call CallOf(Name function, (bool IsReach, Expression Value)[] arguments)
    {
        var hasReach = function.Text == "sum" && arguments is [_, { IsReach: true }];
        var plain = hasReach ? arguments[..1] : arguments;
        if (plain.FirstOrDefault(argument => argument.IsReach).Value is { } misplaced)
            throw misplaced.At.Mistake("within belongs in a sum, after its term: sum(…, within = 3).");
        return new Call(
            function.At,
            function.Text,
            [.. plain.Select(argument => argument.Value)],
            hasReach ? arguments[1].Value : null
        );
    }

    /// <summary>A component, or an exponent in superscript.</summary>
    private TokenListParser<TokenKind, Func<Expression, Expression>> Suffix()
    {
        var component =
            from dot in Sign(".")
            from axis in Word
            select TextOf(axis) is "x" or "y"
                ? new Func<Expression, Expression>(vector => new Component(At(dot), vector, TextOf(axis)))
                : throw At(axis).Mistake("Only .x and .y can follow a dot. Functions need no prefix.");
        var superscript = Token
            .EqualTo(TokenKind.Sign)
            .Where(token => Typography.Exponent(token.ToStringValue()) is > -100 and < 100)
            .Select(token => new Func<Expression, Expression>(value => new Binary(
                At(token),
                "^",
                value,
                ExponentOf(token)
            )));
        return component.Or(superscript);
    }

    private Expression ExponentOf(Token<TokenKind> token)
    {
        var exponent = Typography.Exponent(token.ToStringValue()) ?? 1;
        var size = new Number(At(token), Math.Abs(exponent));
        return exponent < 0 ? new Unary(At(token), "-", size) : size;
    }
}
