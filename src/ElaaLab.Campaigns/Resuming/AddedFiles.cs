using System.Text;
using Microsoft.Win32.SafeHandles;

namespace ElaaLab.Campaigns.Resuming;

/// <summary>
/// The names of the files that a run has begun since its <c>run.state</c> was written, so that a further file costs one line and not the
/// whole list. The first line is the run's id. The list outlasts only a run that was killed.
/// </summary>
internal sealed class AddedFiles(string folder) : IDisposable
{
    private readonly string path = Path.Join(folder, RunManifest.FileName + ".added");
    private SafeFileHandle? file;
    private long length;

    public bool Any => file is not null;

    /// <summary>The names that the run with this id left. A line that a crash cut short is of a file that was not begun.</summary>
    public IEnumerable<string> LeftBy(string? run) =>
        File.Exists(path) && File.ReadAllText(path).Split('\n') is [var id, .. var names, _] && id == (run ?? "")
            ? names.Select(Uri.UnescapeDataString)
            : [];

    /// <summary>Returns once the name is on the disk. Whatever a failed call wrote is dropped by the next.</summary>
    public void Add(string? run, string name)
    {
        byte[] lines = Encoding.ASCII.GetBytes($"{(length == 0 ? run + "\n" : "")}{Uri.EscapeDataString(name)}\n");
        file ??= File.OpenHandle(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
        RandomAccess.SetLength(file, length);
        RandomAccess.Write(file, lines, length);
        Disk.Flush(file, path);
        length += lines.Length;
    }

    /// <summary>Deletes the list, once <c>run.state</c> has its names.</summary>
    public void Clear()
    {
        Dispose();
        PatientFiles.Delete(path);
    }

    public void Dispose()
    {
        file?.Dispose();
        (file, length) = (null, 0);
    }
}
