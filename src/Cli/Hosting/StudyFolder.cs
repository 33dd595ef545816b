using System.Text;
using Chemotaxis.Report;

namespace Chemotaxis.Cli;

/// <summary>
/// The folder that <c>measure</c> or <c>fit</c> fills: tables, figures and a page, all of which can be made again.
/// </summary>
internal sealed class StudyFolder
{
    private readonly string root;

    /// <param name="sign">A file or folder that only this command leaves there.</param>
    public StudyFolder(string root, string command, string sign)
    {
        this.root = root;
        if (File.Exists(root))
            throw new BadInputException($"{root} is a file. Give --out a new or empty folder.");
        if (!new ResultsFolder(root).IsVacant() && !Path.Exists(Path.Combine(root, sign)))
            throw new BadInputException(
                $"{root} is not empty, and was not made by `chemotaxis {command}`. Give --out a new or empty folder."
            );
    }

    public string Page => Path.Combine(root, "report.html");

    public void Write(string name, Action<Stream> write)
    {
        var path = Path.Combine(root, name);
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? root);
        Durable.Replace(path, write);
    }

    /// <summary>
    /// Removes what an earlier invocation wrote and this one would not replace, so that it cannot mislead.
    /// </summary>
    public void Remove(string folder, params string[] patterns)
    {
        foreach (var path in patterns.SelectMany(pattern => Disk.List(Path.Combine(root, folder), pattern)))
            File.Delete(path);
    }

    public void WritePage(string page, IEnumerable<(string Name, Chart Chart)> figures)
    {
        FigureFiles.SaveAll(figures, (name, write) => Write(Path.Combine("figures", name), write));
        Write("report.html", stream => stream.Write(Encoding.UTF8.GetBytes(page)));
    }
}
