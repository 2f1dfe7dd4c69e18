namespace ElaaLab.Formats.Text;

/// <summary>Looks for a text file that was cut short within its last number, which leaves it well formed and wrong.</summary>
internal sealed class CutOffCheck
{
    private const int FewestForPattern = 4;

    private int shortest = int.MaxValue, latest = int.MaxValue;
    private long count;

    /// <summary>Notes the text that ends a line of data.</summary>
    public void Add(ReadOnlySpan<char> last) =>
        (shortest, latest, count) = (Math.Min(shortest, latest), last.TrimStart("+-").Length, count + 1);

    /// <summary>
    /// For a file without a final line end: refuses it if its last number is shorter than all above, and otherwise gives a warning.
    /// </summary>
    public string Judge(string path) => count > FewestForPattern && latest < shortest
        ? throw new InputException(
            $"{path} seems to be cut short within its last number. Copy it again, or, if it is whole, add a line end to it.")
        : $"{path} stops without a line end. If it was cut short, its last number is wrong.";
}
