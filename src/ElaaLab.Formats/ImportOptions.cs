namespace ElaaLab.Formats;

/// <summary>
/// What is known of the sources of an import. The rest is inferred where it is certain, and refused where it is in doubt. Messages
/// name each property by its flag of <c>elaalab import</c>.
/// </summary>
public sealed record ImportOptions
{
    /// <summary>The path of the channel's array; or of two, as in <c>/re,/im</c>; or a pattern such as <c>/el{element}/S21</c>.</summary>
    public string? Dataset { get; init; }

    /// <summary>Its axes: snapshot, element, x, y, z, frequency, delay, parts, or a slice such as 2of4.</summary>
    public IReadOnlyList<string>? Axes { get; init; }

    /// <summary>What the two parts of a value are, as stored: real and imag, or linear or db with deg or rad.</summary>
    public IReadOnlyList<string>? Parts { get; init; }

    /// <summary>The path of the array of frequencies.</summary>
    public string? FrequencyArray { get; init; }

    /// <summary>The frequencies, in place of any that the sources have.</summary>
    public FrequencyRange? FrequencyRange { get; init; }

    /// <summary>The unit of frequencies that state none, in Hz: 1e9 for GHz.</summary>
    public double? FrequencyUnit { get; init; }

    /// <summary>What is added to frequencies that are offsets, or the carrier of an impulse response, in Hz.</summary>
    public double? Carrier { get; init; }

    /// <summary>The time between the samples of an impulse response in seconds, in place of any delays that the sources have.</summary>
    public double? DelayStep { get; init; }

    /// <summary>Whether to keep only the frequencies that all sources have.</summary>
    public bool CommonFrequencies { get; init; }

    /// <summary>The path of the array of positions, or of a CSV file of them.</summary>
    public string? Position { get; init; }

    /// <summary>The unit of positions that state none, in metres: 1e-3 for mm.</summary>
    public double? PositionUnit { get; init; }

    /// <summary>The two axes of the array of positions, such as element and xyz, or yz and element.</summary>
    public IReadOnlyList<string>? PositionAxes { get; init; }

    /// <summary>The distance between neighbours in a line or in a row of a grid, in metres.</summary>
    public double? Spacing { get; init; }

    /// <summary>The distance between the rows of a grid in metres, if it is not <see cref="Spacing"/>.</summary>
    public double? RowSpacing { get; init; }

    /// <summary>With <see cref="Spacing"/>, the rows of a grid.</summary>
    public int? Rows { get; init; }

    /// <summary>The parameter to take, by default S21. Several are an element each.</summary>
    public IReadOnlyList<string>? Parameters { get; init; }

    /// <summary>The columns of a CSV file, such as element, frequency, real and imag, with - for one to pass over.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>How the files are named, such as <c>el{element}_run{snapshot}.s2p</c> or <c>{z}mm/{y}mm.s2p</c>.</summary>
    public string? Pattern { get; init; }

    /// <summary>What a gap in the numbering means. Without it, a gap is refused.</summary>
    public GapHandling? Gaps { get; init; }

    /// <summary>Whether a delay is exp(+j 2 pi f d / c) in the sources.</summary>
    public bool Conjugate { get; init; }

    /// <summary>Whether cable and instrument delays have been removed.</summary>
    public bool AbsoluteDelays { get; init; }

    /// <summary>Whether to store sweeps that are exactly zero, or constant and at most -100 dB, as not measured.</summary>
    public bool ZerosUnmeasured { get; init; }

    /// <summary>Whether an existing file may be replaced. A source never is.</summary>
    public bool Overwrite { get; init; }

    /// <summary>Whether to read and check everything, and write nothing.</summary>
    public bool DryRun { get; init; }

    /// <summary>Refuses values that suit no source.</summary>
    internal void Check()
    {
        string? problem = this switch
        {
            { Spacing: null, Rows: not null } => "--rows needs --spacing.",
            { Spacing: null, RowSpacing: not null } => "RowSpacing needs Spacing.",
            { Spacing: not null, Position: not null } => "--spacing and --position both say where the elements are. Give one of them.",
            { FrequencyArray: not null, FrequencyRange: not null } => "Give FrequencyArray or FrequencyRange, not both.",
            { Rows: < 1 } or { FrequencyUnit: <= 0 } or { PositionUnit: <= 0 } => "The rows and the units must be above zero.",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }
}
