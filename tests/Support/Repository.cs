namespace Chemotaxis.Tests;

internal static class Repository
{
    public static readonly string Root = Find(AppContext.BaseDirectory);

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    public static IEnumerable<string> Files(string folder, string pattern) =>
        Directory
            .GetFiles(PathOf(folder), pattern, SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Root, path))
            .Where(path => !path.Contains("/obj/") && !path.Contains("/bin/") && !path.Contains("/node_modules/"))
            .Order();

    /// <summary>The path of a program on PATH. Without it the test is skipped.</summary>
    public static string Need(string program, params string[] moreFolders)
    {
        var found = Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .Concat(moreFolders)
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(found is null, $"{program} is not installed.");
        return found;
    }

    private static string Find(string folder) =>
        File.Exists(Path.Combine(folder, "Chemotaxis.Actors.sln")) ? folder : Find(Path.GetDirectoryName(folder));
}
