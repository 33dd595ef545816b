using Superpower;
using Superpower.Model;
using Superpower.Parsers;
using Superpower.Tokenizers;

namespace Chemotaxis.Equations;

internal enum TokenKind
{
    Number,
    Name,

    /// <summary>An operator, a bracket, a comma, or one of and, or and not.</summary>
    Sign,
}

/// <summary>Splits text into lines of tokens. A line goes on while a bracket is open.</summary>
internal static class Lexer
{
    private static readonly Tokenizer<TokenKind?> Tokenizer = new TokenizerBuilder<TokenKind?>()
        .Ignore(Matching(@"([^\S\n]|[\u200B\u2060\u2061\uFEFF])+|#[^\n]*"))
        .Match(Matching(@"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+−]?[0-9]+)?"), TokenKind.Number)
        .Match(Matching(@"(and|or|not)\b"), TokenKind.Sign)
        .Match(
            Matching(
                @"([\p{Lu}\p{Ll}\p{Lo}_]|\uD835[\uDC00-\uDFCB])([\p{Lu}\p{Ll}\p{Lo}_0-9₀-₉]|\uD835[\uDC00-\uDFCB])*"
            ),
            TokenKind.Name
        )
        .Match(Matching(@"\*\*|[<>=!]=|⁻?[⁰¹²³⁴-⁹]+|[-+*/^<>=()\[\],.\n−–·⋅∙×∗÷≤≥≠]"), TokenKind.Sign)
        .Match(Character.AnyChar, null)
        .Build();

    public static List<Token<TokenKind>[]> Lines(Source source)
    {
        if (source.Text.Length > EquationLimits.Characters)
            throw new Place(source, 0).Mistake($"This is past the limit of {EquationLimits.Characters:N0} characters.");
        List<Token<TokenKind>[]> lines = [];
        List<Token<TokenKind>> line = [];
        Stack<Place> open = [];
        var total = 0;
        foreach (var token in Tokenizer.Tokenize(source.Text + "\n"))
        {
            var at = new Place(source, token.Position.Absolute);
            var text = token.ToStringValue();
            if (text == "\n")
            {
                if (open.Count > 0 || line.Count == 0)
                    continue;
                lines.Add([.. line]);
                line.Clear();
                continue;
            }
            line.Add(new(token.Kind ?? throw at.Mistake(Unknown(text)), token.Span));
            total++;
            if (text is "(" or "[")
                open.Push(at);
            if (text is ")" or "]" && !open.TryPop(out _))
                throw at.Mistake("This bracket closes, but none is open.");
            CheckLimits(at, open.Count, line.Count, total);
        }
        return open.TryPeek(out var unclosed) ? throw unclosed.Mistake("This bracket is never closed.") : lines;
    }

    /// <summary>
    /// The library anchors a pattern by putting ^ before it, which would bind only its first alternative.
    /// </summary>
    private static TextParser<TextSpan> Matching(string pattern) => Span.Regex($"(?:{pattern})");

    private static string Unknown(string letter) =>
        letter switch
        {
            "&" or "|" or "!" or "~" =>
                $"There is no {letter} here. Write and, or and not; norm(a) or abs(a) for a size.",
            ";" => "There is no ; here. Give each equation a line of its own.",
            "√" => "Write sqrt(…) for a root.",
            "∂" => "Write dX/dt for a rate, and grad(…) for a slope.",
            "'" or "\"" => "There is no text here. Only numbers and numeric parameters can be compared.",
            "∇" => "Write grad(…) for a gradient.",
            _ => $"The character U+{(int)letter[0]:X4} has no meaning here.",
        };

    private static void CheckLimits(Place at, int brackets, int inLine, int total)
    {
        if (brackets > EquationLimits.Brackets)
            throw at.Mistake($"Brackets are nested past the limit of {EquationLimits.Brackets}.");
        if (inLine > EquationLimits.SymbolsPerLine)
            throw at.Mistake(
                $"This line is past the limit of {EquationLimits.SymbolsPerLine} symbols. Give a part of it a name."
            );
        if (total > EquationLimits.Symbols)
            throw at.Mistake($"The equations are past the limit of {EquationLimits.Symbols:N0} symbols.");
    }
}
