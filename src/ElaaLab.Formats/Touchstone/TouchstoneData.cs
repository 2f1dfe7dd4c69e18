namespace ElaaLab.Formats.Touchstone;

/// <summary>Gathers lines of numbers into a matrix for each frequency.</summary>
internal sealed class TouchstoneData(TouchstoneLines lines, TouchstoneHeader header, Func<(int To, int From), bool> keep)
{
    /// <summary>The most complex values that are kept from one file: 128 MB of them.</summary>
    private const int MaxValues = 1 << 23;

    private const int NoiseColumns = 5;

    private readonly List<double> frequencies = [], record = [];
    private readonly List<string> warnings = [];
    private readonly List<(int Column, (int To, int From) Entry, List<Complex> Values)> traces = [];
    private int ports, recordLength;
    private bool symmetric, inNoise;
    private long recordLine;

    public bool HasStarted => recordLine > 0;

    public void Add(ReadOnlySpan<double> numbers)
    {
        if (numbers.IsEmpty)
        {
            return;
        }

        if (!HasStarted)
        {
            header.RequireOptions();
            if ((header.Ports ?? (TouchstoneHeader.PortsInName(lines.Path) is var named and > 2 ? named : null)) is { } declared)
            {
                Lay(declared <= TouchstoneHeader.MaxPorts
                    ? declared
                    : throw lines.Error($"its name declares more than {TouchstoneHeader.MaxPorts} ports."));
            }
        }
        else if (recordLength == 0 && numbers.Length % 2 == 1)
        {
            // Only a line that starts with a frequency has an odd count, so the first matrix is now complete.
            LayAsFirstRecord();
        }

        if (IsNoise(numbers))
        {
            return;
        }

        recordLine = record.Count == 0 ? lines.Line : recordLine;
        record.AddRange(numbers);
        if (record.Count >= (recordLength > 0 ? recordLength : 2 + (2 * TouchstoneHeader.MaxPorts * TouchstoneHeader.MaxPorts)))
        {
            Complete();
        }
    }

    public TouchstoneNetwork Finish()
    {
        if (record.Count > 0 && recordLength == 0)
        {
            // With a single matrix, nothing but the name shows whether it is whole.
            Lay(TouchstoneHeader.PortsInName(lines.Path) is { } named and > 0 ? named : Math.Max(1, (int)Math.Sqrt(record.Count / 2)));
        }

        if (record.Count > 0)
        {
            Complete();
        }

        if (frequencies.Count == 0 || frequencies.Count != (header.FrequencyCount ?? frequencies.Count))
        {
            throw new InputException(frequencies.Count == 0
                ? $"{lines.Path} holds no network data. Check that it was saved to the end."
                : $"{lines.Path} declares {header.FrequencyCount} frequencies, but holds {frequencies.Count}. "
                    + "Check that it was saved to the end.");
        }

        int[] kept = [.. SegmentEdges.Kept(frequencies, lines.Path).OrderBy(k => frequencies[k])];
        warnings.AddRange(kept.Length < frequencies.Count ? [SegmentEdges.Warning] : []);
        var found = new Dictionary<(int To, int From), Complex[]>();
        foreach (var (_, (to, from), values) in traces)
        {
            found[(to, from)] = found[symmetric ? (from, to) : (to, from)] = [.. kept.Select(k => values[k])];
        }

        return new([.. kept.Select(k => frequencies[k])], ports, found) { References = header.ReferencesFor(ports), Warnings = warnings };
    }

    /// <summary>In version 1, noise data follows the matrices of a two-port, and starts again from a lower frequency.</summary>
    private bool IsNoise(ReadOnlySpan<double> numbers)
    {
        if (inNoise && numbers.Length != NoiseColumns)
        {
            throw lines.Error(
                $"a line of noise data must have {NoiseColumns} numbers, not {numbers.Length}. Check the order of the lines.");
        }

        return inNoise |= recordLength == 9 && record.Count == 0 && numbers.Length == NoiseColumns && !header.IsVersion2
            && frequencies is [.., var last] && numbers[0] * header.Options!.FrequencyUnit <= last;
    }

    /// <summary>Analysers that measure one way only save S11 and S21 in five columns, and may call the file .s1p.</summary>
    private void LayAsFirstRecord()
    {
        int? named = TouchstoneHeader.PortsInName(lines.Path);
        int found = record.Count == 5 ? 2 : Math.Max(1, (int)Math.Round(Math.Sqrt(record.Count / 2)));
        Lay(found, record.Count == 5 ? 2 : int.MaxValue);
        if (recordLength == 5 || (named is not null && named != ports))
        {
            string held = recordLength == 5 ? "S11 and S21" : Wording.Count(ports, "port");
            warnings.Add(
                $"{lines.Path} has {recordLength} numbers for each frequency, which is not what its name says. They are read as {held}.");
        }

        Complete();
    }

    private void Lay(int portCount, int mostEntries = int.MaxValue)
    {
        MatrixOrder order = header.OrderFor(portCount);
        (int To, int From)[] entries = [.. TouchstoneHeader.Entries(portCount, order).Take(mostEntries)];
        (ports, recordLength, symmetric) = (portCount, 1 + (2 * entries.Length), order is MatrixOrder.Lower or MatrixOrder.Upper);
        traces.AddRange(
            from entry in entries.Index()
            where keep(entry.Item) || (symmetric && keep((entry.Item.From, entry.Item.To)))
            select (1 + (2 * entry.Index), entry.Item, new List<Complex>()));
    }

    private void Complete()
    {
        double frequency = record[0] * header.Options!.FrequencyUnit;
        if (ProblemWith(frequency) is { } problem)
        {
            lines.Line = recordLine;
            throw lines.Error(problem);
        }

        frequencies.Add(frequency);
        ComplexForm form = header.Options.Form;
        foreach (var (column, _, values) in traces)
        {
            values.Add(form.Combine(record[column], record[column + 1]));
        }

        record.Clear();
    }

    private string? ProblemWith(double frequency) => frequencies switch
    {
        _ when record.Count != recordLength => $"a frequency needs {recordLength} numbers, and this one does not have them. "
            + "Check that the file is whole, and that its name gives its ports.",
        _ when !double.IsFinite(frequency) || frequency < 0 => "the frequency must be a finite number, and not negative.",
        [var start, .., var last] when (frequency - last) * (last - start) < 0 =>
            $"frequencies must rise or fall throughout, but {Quantity.Format(frequency, "Hz")} follows {Quantity.Format(last, "Hz")}. "
            + "Keep one sweep in a file.",
        _ when frequencies.Count >= Math.Min(FrequencyGrid.MaxPoints, MaxValues / Math.Max(1, traces.Count)) =>
            $"the file is past the limit of {FrequencyGrid.MaxPoints} frequencies or {MaxValues} values.",
        _ => null,
    };
}
