using System.Text;
using Chemotaxis.Report;

namespace Chemotaxis.Cli;

internal static class ReportCommand
{
    public static Command Create()
    {
        var command = new Command("report", "Write DIR/report.html: plots, tracks, failures and parameters")
        {
            Options.Folder,
            Options.LabUnits,
        };
        command.SetAction(parsed =>
            Console.WriteLine(Write(Options.FolderIn(parsed), parsed.GetValue(Options.LabUnits)))
        );
        return command.WithExample("chemotaxis report results --lab-units");
    }

    /// <summary>Returns the page's path.</summary>
    public static string Write(ResultsFolder folder, bool inLabUnits, IReadOnlyList<SummaryRow>? summary = null)
    {
        var contents = FolderContents.Of(folder);
        // A run brings its summary, and has warned already.
        if (summary is null)
            contents.Warn(Screen.Log);
        var page = new CampaignReport(contents, summary ?? Summary.Read(folder), inLabUnits).Render();
        Durable.Replace(folder.Report, stream => stream.Write(Encoding.UTF8.GetBytes(page)));
        return folder.Report;
    }
}
