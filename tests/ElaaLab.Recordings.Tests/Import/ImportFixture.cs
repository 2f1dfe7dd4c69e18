namespace ElaaLab.Recordings.Tests.Import;

/// <summary>A folder to import in.</summary>
public abstract class ImportFixture : IDisposable
{
    private protected TempFolder Folder { get; } = new();

    private protected static ImportOptions Line { get; } = new() { Spacing = 0.005 };

    /// <summary>What the last import printed.</summary>
    private protected string Remarks { get; private set; } = "";

    private protected IReadOnlyList<string> Warnings { get; private set; } = [];

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected ChannelData Import(ImportOptions options, params string[] sources)
    {
        ImportResult result = Importer.Import(sources, Folder["out/imported.h5"], options with { Overwrite = true });
        (Remarks, Warnings) = (string.Join('\n', result.Notes.Concat(result.Header.Warnings)), result.Header.Warnings);
        return Examples.Read(Folder["out/imported.h5"]);
    }

    private protected void AssertImportsTheExample(ImportOptions options, params string[] sources) =>
        Examples.AssertSameChannel(Examples.Plain().ReadChannel(), Import(options, sources), 1e-13);

    private protected void AssertRefuses(string message, ImportOptions options, params string[] sources) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Import(options, sources)).Message);
}
