namespace ElaaLab.Formats.Import;

/// <summary>The part of a channel that one file, or one array in it, holds.</summary>
/// <param name="Snapshots">How many snapshots it has.</param>
/// <param name="Elements">How many elements it has.</param>
/// <param name="Frequencies">In Hz, in the order of its samples. For an impulse response they are its delays.</param>
/// <param name="Copy">Hands over its samples. What it leaves out was not measured.</param>
internal sealed record Piece(int Snapshots, int Elements, double[] Frequencies, Action<SampleSink> Copy)
{
    /// <summary>The positions that it states: of its own elements, or of the whole array.</summary>
    public StatedPositions? Positions { get; init; }

    /// <summary>The axes along which its elements are stored, with the slowest first, if it is an array.</summary>
    public GridAxis[]? Axes { get; init; }

    /// <summary>Whether the user lists those axes with the fastest first, as MATLAB does.</summary>
    public bool IsColumnMajor { get; init; }

    /// <summary>What the source calls each element, if it calls them anything.</summary>
    public string[]? Keys { get; init; }

    /// <summary>Tells a person where in the source an element is.</summary>
    public Func<int, string>? Locate { get; init; }

    /// <summary>The S-parameter that it is, if it is one.</summary>
    public string? Parameter { get; init; }

    /// <summary>The other S-parameters of the same sweeps.</summary>
    public IReadOnlyList<(string Name, Action<SampleSink> Copy)> Others { get; init; } = [];

    /// <summary>How its sweeps become frequency responses, if they are impulse responses.</summary>
    public DelayTransform? Transform { get; init; }

    /// <summary>What it says of itself, if it is a recording.</summary>
    public RecordingHeader? Header { get; init; }

    public double[] Band => Transform?.Frequencies ?? Frequencies;

    /// <summary>Joins traces of one file, which are an element each.</summary>
    public static Piece Join(IReadOnlyList<Piece> pieces, IEnumerable<string> keys, string origin)
    {
        Piece first = pieces[0];
        return pieces.Count == 1 ? first
            : pieces.Any(piece => piece.Snapshots > 1 || piece.Transform is not null || !piece.Frequencies.SequenceEqual(first.Frequencies))
            ? throw new InputException(
                $"{origin}: {Wording.List(keys)} must be single sweeps at the same frequencies. Import each on its own.")
            : new(1, pieces.Sum(piece => piece.Elements), first.Frequencies, sink =>
            {
                long offset = 0;
                foreach (Piece piece in pieces)
                {
                    piece.Copy((start, samples) => sink(offset + start, samples));
                    offset += (long)piece.Elements * first.Frequencies.Length;
                }
            })
            {
                Keys = keys.ToArray() is var all && all.Length == pieces.Sum(piece => piece.Elements) ? all : null,
            };
    }

    public string Label(int element) => Keys?[element] ?? Locate?.Invoke(element) ?? $"sweep {element + 1}";
}
