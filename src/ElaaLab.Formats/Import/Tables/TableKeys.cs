namespace ElaaLab.Formats.Import.Tables;

/// <summary>The distinct values of the column that names each row's element or snapshot. They are numbers, or labels such as rx2.</summary>
internal sealed class TableKeys(int column, string noun, int most)
{
    private readonly Dictionary<string, int> places = [];

    public int Count { get; private set; } = 1;

    public void Add(TableRow row)
    {
        if (column >= 0 && places.TryAdd(row[column], 0) && (places.Count > most || row[column].Length is 0 or > 100))
        {
            throw row.Error(
                column,
                places.Count > most
                    ? $"the table is past the limit of {most} {noun}s."
                    : $"the row needs the number of its {noun}. Fill it in.");
        }
    }

    /// <summary>Gives each key its place, once all are known.</summary>
    public void Arrange(string path, GapHandling? gaps, ImportLog log)
    {
        if (column < 0)
        {
            return;
        }

        string[] keys = [.. places.Keys.Order(NaturalOrder.Comparer)];
        decimal[] numbers = NumbersOf(keys, path);
        var series = Series.Of(numbers, noun, path, gaps, log);
        foreach (var (key, number) in keys.Zip(numbers))
        {
            places[key] = series[number];
        }

        Count = series.Count;
        log.Note($"Order of {noun}s", $"from {places.MinBy(entry => entry.Value).Key} to {places.MaxBy(entry => entry.Value).Key}");
    }

    public int PlaceOf(TableRow row) =>
        column < 0 ? 0 : places.TryGetValue(row[column], out int place) ? place : throw TablePiece.Changed(row);

    private static decimal? AsNumber(string key) =>
        NumberText.TryParse(key, out double number) && Math.Abs(number) < 1e18 ? Math.Round((decimal)number, 9) : null;

    /// <summary>The keys' own values; for labels, the number that varies in them, or else their order.</summary>
    private decimal[] NumbersOf(string[] keys, string path)
    {
        string[] labels = Array.FindAll(keys, key => AsNumber(key) is null);
        if (labels.Length == keys.Length)
        {
            return NumberedNames.Of(keys) is { Varying: [var field] } series
                ? series.Values(field)
                : [.. keys.Select((_, n) => (decimal)n)];
        }

        return labels is [var odd, ..]
            ? throw new InputException($"{path}: the {noun} '{Cells.Excerpt(odd)}' is not a number, as the others are. Correct it.")
            : [.. keys.Select(AsNumber).OfType<decimal>()];
    }
}
