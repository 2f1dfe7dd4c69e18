using System.Runtime.CompilerServices;
using ElaaLab.Hdf5;

namespace ElaaLab.Recordings;

/// <summary>A recording on disk. Opening it reads the header; sweeps are read when they are asked for, from any thread.</summary>
public sealed class Recording : IDisposable
{
    /// <summary>The attribute <c>format</c> of every recording.</summary>
    public const string FormatName = "elaalab-recording";

    private readonly Hdf5File file;
    private readonly RecordingReader reader;
    private readonly Lazy<RecordingContent> content;

    private Recording(Hdf5File file)
    {
        this.file = file;
        reader = new(file);
        content = new(reader.ReadContent);
    }

    /// <summary>The attribute <c>format_version</c> that this release writes, and the latest that it reads.</summary>
    public static int FormatVersion => 1;

    /// <summary>The path that it was opened with.</summary>
    public string Path => file.Path;

    /// <summary>Everything but the sweeps.</summary>
    public RecordingHeader Header => reader.Header;

    /// <summary>All that the file holds. It can be read until the recording is disposed of.</summary>
    /// <exception cref="InputException">The file is damaged.</exception>
    public RecordingContent Content => content.Value;

    /// <summary>The channel as it is stored, [snapshot, element, frequency], for reading it in other pieces than sweeps.</summary>
    public Hdf5Array StoredChannel => reader.StoredChannel;

    /// <summary>Opens a recording, and never changes it.</summary>
    /// <exception cref="InputException">The file is missing, damaged, no recording, or from a later release.</exception>
    public static Recording Open(string path)
    {
        if (File.Exists(path) && !Hdf5File.IsHdf5(path))
        {
            throw new InputException(
                $"{path} is not a recording, as it is not HDF5. For Touchstone, CSV or MATLAB, make one with elaalab import.");
        }

        return Ownership.Transfer(Hdf5File.Open(path), file => new Recording(file));
    }

    /// <summary>Saves a channel as a recording. The file appears only once it is complete and has been read back.</summary>
    /// <exception cref="IOException">The file exists and <paramref name="overwrite"/> is false, or it could not be written.</exception>
    [OverloadResolutionPriority(1)]
    public static void Save(string path, ChannelData channel, bool overwrite = false) =>
        Save(path, RecordingContent.Of(channel), overwrite);

    /// <summary>Saves all that a recording can hold, in little memory. The file appears only once it has been read back.</summary>
    /// <exception cref="IOException">The file exists and <paramref name="overwrite"/> is false, or it could not be written.</exception>
    public static void Save(string path, RecordingContent content, bool overwrite = false, CancellationToken cancellation = default)
    {
        if (!overwrite && File.Exists(path))
        {
            throw new IOException($"{path} exists. Choose another name, or pass overwrite: true.");
        }

        new RecordingWriter(content).Write(path, cancellation);
    }

    /// <summary>Reads the whole calibrated channel into memory.</summary>
    /// <exception cref="InputException">The file is damaged, or the channel is too large to hold.</exception>
    public ChannelData ReadChannel() => reader.ReadChannel();

    /// <summary>Reads one calibrated sweep, with NaN where nothing was measured. Both indices count from 0.</summary>
    /// <exception cref="InputException">The file is damaged.</exception>
    public Complex[] ReadSweep(int snapshot, int element)
    {
        var sweep = new Complex[Header.Frequencies.Count];
        reader.Channel(snapshot, element, sweep);
        return sweep;
    }

    /// <summary>Closes the file.</summary>
    public void Dispose() => file.Dispose();

    /// <summary>Whether a file says that it is a recording, of any version.</summary>
    /// <exception cref="InputException">The file is missing, or is damaged HDF5.</exception>
    public static bool IsRecording(string path)
    {
        using var file = Hdf5File.IsHdf5(path) ? Hdf5File.Open(path) : null;
        return file?.Root.Text("format") == FormatName;
    }
}
