using System.Diagnostics;

namespace ElaaLab.Files;

/// <summary>
/// Renames and deletes. Windows refuses both while another program has the file open, as a virus scanner or a sync client does with
/// each new file, so these wait up to ten seconds for it to let go.
/// </summary>
public static class PatientFiles
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10), Pause = TimeSpan.FromMilliseconds(50);

    /// <summary>Windows' errors: access denied, sharing and lock violations, a folder that is not yet empty, and a mapped file.</summary>
    private static readonly uint[] InUse = [0x80070005, 0x80070020, 0x80070021, 0x80070091, 0x800704C8];

    /// <summary>Renames a file, and replaces any that has the new name.</summary>
    public static void Move(string from, string to) => WhenFree(to, () => File.Move(from, to, overwrite: true));

    /// <summary>Deletes a file, if it exists.</summary>
    public static void Delete(string path) => WhenFree(path, () => File.Delete(path));

    /// <summary>Deletes a folder, which must be empty unless <paramref name="recursive"/> is set.</summary>
    public static void DeleteFolder(string path, bool recursive = false) => WhenFree(path, () => Directory.Delete(path, recursive));

    internal static void WhenFree(string path, Action change)
    {
        if (OperatingSystem.IsWindows())
        {
            Retry(path, change, Patience);
        }
        else
        {
            change();
        }
    }

    internal static void Retry(string path, Action change, TimeSpan patience)
    {
        for (long start = Stopwatch.GetTimestamp(); ; Thread.Sleep(Pause))
        {
            try
            {
                change();
                return;
            }
            catch (Exception error) when (InUse.Contains((uint)error.HResult))
            {
                if (Stopwatch.GetElapsedTime(start) >= patience)
                {
                    throw new IOException(
                        $"{path} cannot be replaced or deleted. Close the program that has it open, and check that it is not read-only.",
                        error);
                }
            }
        }
    }
}
