using System.Text;
using Chemotaxis.Campaigns;

namespace Chemotaxis.Cli;

internal static class InitCommand
{
    private static readonly Argument<string> Target = new("FILE")
    {
        Description = "Where to write; - for standard output",
        DefaultValueFactory = _ => "campaign.toml",
    };
    private static readonly Option<string> Template = new Option<string>("--template")
    {
        Description = "What to start from",
        DefaultValueFactory = _ => Templates.Names[0],
    }.AcceptOnlyFromAmong(Templates.Names);
    private static readonly Option<bool> SchemaAlone = new("--schema")
    {
        Description = "Only print the JSON Schema of campaign files",
    };

    public static Command Create()
    {
        var command = new Command("init", "Write a commented campaign, and a schema for your editor")
        {
            Target,
            Template,
            SchemaAlone,
        };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(Target);
            var template = parsed.GetRequiredValue(Template);
            if (parsed.GetValue(SchemaAlone))
                Screen.Data(Schema.Text());
            else if (path == "-")
                Screen.Data(Templates.Text(template, withSchema: false));
            else
                Write(path, template);
        });
        return command.WithExample("chemotaxis init my-design.toml --template design");
    }

    private static void Save(string path, string text) =>
        Durable.Replace(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    private static void Write(string path, string template)
    {
        if (Path.Exists(path) || path == "")
            throw new BadInputException($"\"{path}\" exists already, and is left as it is. Name another file.");
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".").FullName;
        Save(Path.Combine(folder, Schema.FileName), Schema.Text());
        Save(path, Templates.Text(template, withSchema: true));
        Screen.Log($"Wrote {path}, and {Schema.FileName} beside it. Next: chemotaxis run \"{path}\" --out results");
    }
}
