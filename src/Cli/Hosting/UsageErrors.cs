using System.CommandLine.Invocation;
using Chemotaxis.Campaigns;

namespace Chemotaxis.Cli;

/// <summary>
/// One slip on a command line makes the parser find several faults. This names the one that caused them.
/// </summary>
internal static class UsageErrors
{
    /// <summary>Null if the command line is sound.</summary>
    public static string? Explain(RootCommand root, string[] words, ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (command == root && words[0] is var first && !first.StartsWith('-'))
        {
            return first.EndsWith(".toml", StringComparison.OrdinalIgnoreCase)
                ? $"A command must come first, as in `chemotaxis run {first} --out results`."
                : $"There is no command \"{first}\". "
                    + $"{Spelling.Suggest(first, root.Subcommands.Select(each => each.Name))}";
        }

        var help = $"See `chemotaxis{(command == root ? "" : $" {command.Name}")} --help`.";
        if (parsed.Action is not ParseErrorAction)
            return null;
        List<string> known = [.. command.Options.Select(option => option.Name)];
        if (
            words.Select(word => word.Split('=')[0]).FirstOrDefault(word => IsOption(word) && !known.Contains(word)) is
            { } unknown
        )
        {
            var begun = known.Find(name =>
                name.TrimStart('-').StartsWith(unknown.TrimStart('-'), StringComparison.OrdinalIgnoreCase)
            );
            return $"There is no option {unknown} here. "
                + $"{(begun is null ? Spelling.Suggest(unknown, known) : $"Did you mean \"{begun}\"?")}";
        }
        if (parsed.UnmatchedTokens is [var stray, ..] && known.Contains("--out") && !words.Contains("--out"))
            return $"\"{stray}\" has no place here. Did you mean \"--out {stray}\"?";
        if (parsed.UnmatchedTokens is [var extra, ..])
            return $"\"{extra}\" has no place here. A value with spaces needs quotes. {help}";
        if (
            command.Arguments.FirstOrDefault(each =>
                each.Arity.MinimumNumberOfValues > 0 && parsed.GetResult(each)?.Tokens.Count is null or 0
            ) is
            { } missing
        )
            return $"{command.Name} needs {missing.Name} after it. {missing.Description}. {help}";
        return $"{parsed.Errors[0].Message.Replace("\t", "").ReplaceLineEndings(" ").TrimEnd('.')}. {help}";
    }

    private static bool IsOption(string word) =>
        word.TrimStart('-') is [var letter, ..] && word[0] == '-' && char.IsLetter(letter);
}
