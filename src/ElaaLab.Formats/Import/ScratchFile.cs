namespace ElaaLab.Formats.Import;

/// <summary>Makes files for data that is too large for memory. They go when they are closed, even if the process is killed.</summary>
internal static class ScratchFile
{
    public static FileStream In(string folder)
    {
        string path = Path.Join(Directory.CreateDirectory(folder).FullName, $"elaalab-{Guid.NewGuid():N}.scratch");
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var stream = new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, options);
        if (!OperatingSystem.IsWindows())
        {
            PatientFiles.Delete(path);
        }

        return stream;
    }
}
