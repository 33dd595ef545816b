using System.ComponentModel;
using System.Diagnostics;

namespace Chemotaxis.Report;

/// <summary>Has ffmpeg make a movie of some charts.</summary>
internal static class Movie
{
    public const int MostFrames = 5000;

    private const int FramesPerSecond = 20;

    public static void Write(Stream stream, IEnumerable<Chart> frames, bool isGif)
    {
        var scratch = Directory.CreateTempSubdirectory("chemotaxis-");
        try
        {
            // MP4 goes back to write its index, so ffmpeg needs a file.
            var path = Path.Combine(scratch.FullName, isGif ? "movie.gif" : "movie.mp4");
            Encode(
                path,
                frames,
                pixelsPerUnit: isGif ? 1 : 2,
                isGif ? "split[a][b];[a]palettegen[p];[b][p]paletteuse=dither=none" : "format=yuv420p"
            );
            using var movie = File.OpenRead(path);
            movie.CopyTo(stream);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static void Encode(string path, IEnumerable<Chart> frames, int pixelsPerUnit, string filter)
    {
        var size = $"{Painter.Width * pixelsPerUnit}x{Painter.Height * pixelsPerUnit}";
        var input = $"-loglevel error -f rawvideo -pix_fmt rgba -s {size} -r {FramesPerSecond} -i -".Split(' ');
        using var ffmpeg = Start([.. input, "-vf", filter, path]);
        var complaints = ffmpeg.StandardError.ReadToEndAsync();
        try
        {
            using var pipe = ffmpeg.StandardInput.BaseStream;
            foreach (var frame in frames)
            {
                using var bitmap = FigureFiles.Bitmap([frame], pixelsPerUnit);
                pipe.Write(bitmap.GetPixelSpan());
            }
        }
        catch (IOException)
        {
            // ffmpeg has ended early, and says why below.
        }
        finally
        {
            ffmpeg.WaitForExit();
        }
        if (ffmpeg.ExitCode != 0)
            throw new RunFailedException(
                $"ffmpeg could not make the movie: {complaints.Result.Trim().ReplaceLineEndings(" ")}"
            );
    }

    private static Process Start(string[] arguments)
    {
        try
        {
            var start = new ProcessStartInfo("ffmpeg", arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardError = true,
            };
            return Process.Start(start) ?? throw new Win32Exception();
        }
        catch (Win32Exception)
        {
            throw new BadInputException(
                "A movie needs ffmpeg, which is not on the PATH. Install it, or write an .html animation."
            );
        }
    }
}
