using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Chemotaxis.Protocol;

namespace Chemotaxis.Cli;

internal static class ExitCode
{
    public const int Done = 0,
        Failure = 1,
        BadInput = 2,
        FailedTrajectories = 3;
}

/// <summary>Parses the command line, and turns every fault into a sentence and an exit code.</summary>
internal static class Shell
{
    private static readonly Dictionary<Command, string[]> Examples = [];

    /// <summary>Adds commands that <c>--help</c> shows at its end.</summary>
    public static T WithExample<T>(this T command, params string[] lines)
        where T : Command
    {
        Examples[command] = lines;
        return command;
    }

    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExample(new HelpAction());
        string[] words = args switch
        {
            [] => ["--help"],
            ["help", .. var topic] => [.. topic.Take(1), "--help"],
            ["version"] => ["--version"],
            _ => args,
        };
        // A path may begin with @.
        var parsed = root.Parse(words, new() { ResponseFileTokenReplacer = null });
        if (UsageErrors.Explain(root, words, parsed) is { } slip)
        {
            foreach (var secret in args.Where(MayHoldPassword))
                slip = slip.Replace(secret, "(hidden)");
            return Fail(slip, ExitCode.BadInput);
        }

        try
        {
            return await parsed.InvokeAsync(
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
            );
        }
        catch (OperationCanceledException) when (Signals.Stop.IsCancellationRequested)
        {
            return Signals.ExitCode;
        }
        catch (Exception fault)
        {
            if (args.Contains("--verbose"))
                Console.Error.WriteLine(fault);
            return fault switch
            {
                BadInputException or InvalidPointException or EquationException => Fail(
                    fault.Message,
                    ExitCode.BadInput
                ),
                RunFailedException or IOException or UnauthorizedAccessException => Fail(
                    fault.Message,
                    ExitCode.Failure
                ),
                OutOfMemoryException => Fail(
                    $"Out of memory. {MemoryAdvice.Remedy} Finished work is kept.",
                    ExitCode.Failure
                ),
                _ => Fail(
                    $"Unexpected {fault.GetType().Name}: {fault.Message} Finished work is kept.",
                    ExitCode.Failure
                ),
            };
        }
    }

    /// <summary>A connection string that was given to the wrong command, or without its quotes.</summary>
    private static bool MayHoldPassword(string word) =>
        ((string[])["://", "password", "pwd="]).Any(sign => word.Contains(sign, StringComparison.OrdinalIgnoreCase));

    private static int Fail(string message, int code)
    {
        // A mistake in an equation comes with its line and a caret.
        foreach (var line in $"error: {message}".Split('\n'))
            Screen.Log(line);
        return code;
    }

    private sealed class HelpWithExample(HelpAction standard) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var code = standard.Invoke(parseResult);
            Console.WriteLine("Example:");
            foreach (var line in Examples[parseResult.CommandResult.Command])
                Console.WriteLine($"  {line}");
            return code;
        }
    }
}
