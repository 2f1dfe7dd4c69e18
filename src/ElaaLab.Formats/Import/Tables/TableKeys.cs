namespace ElaaLab.Formats.Import.Tables;

/// <summary>The distinct values of the column that names each row's element or snapshot. They are numbers, or labels such as rx2.</summary>
internal sealed class TableKeys(int column, string noun, int most)
{
    private readonly Dictionary<string, int> places = [];

    public int Count { get; private set; } = 1;

    /// <summary>The key of each place, unless there is no such column or a place is empty.</summary>
    public string[]? Keys => places.Count == Count ? [.. places.OrderBy(entry => entry.Value).Select(entry => entry.Key)] : null;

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
        string[] labels = Array.FindAll(keys, key => NumberedNames.AsNumber(key) is null);
        decimal[] numbers = NumberedNames.NumbersIn(keys) ?? (labels.Length == keys.Length
            ? [.. keys.Select((_, n) => (decimal)n)]
            : throw new InputException($"{path}: the {noun} '{Cells.Excerpt(labels[0])}' is not a number, as the others are. Correct it."));
        var series = Series.Of(new(numbers, noun), path, gaps, log);
        foreach (var (key, place) in keys.Zip(series.Places))
        {
            places[key] = place;
        }

        Count = series.Count;
        log.Note($"Order of {noun}s", $"from {places.MinBy(entry => entry.Value).Key} to {places.MaxBy(entry => entry.Value).Key}");
    }

    public int PlaceOf(TableRow row) =>
        column < 0 ? 0 : places.TryGetValue(row[column], out int place) ? place : throw TablePiece.Changed(row);
}
