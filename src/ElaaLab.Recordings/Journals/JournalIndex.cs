namespace ElaaLab.Recordings.Journals;

/// <summary>Where a journal's sweeps are, and what its notes add up to. It takes ten bytes a sweep, however long the sweeps are.</summary>
internal sealed class JournalIndex(RecordingHeader header)
{
    private readonly long[] offsets = new long[header.Snapshots * header.Geometry.Count];
    private readonly bool[] due = new bool[header.Snapshots * header.Geometry.Count];
    private readonly bool[] unreferenced = new bool[header.Snapshots * header.Geometry.Count];
    private readonly OrderedDictionary<string, (JournalNote First, SortedSet<int> Elements)> warnings = [];
    private readonly List<string> events = [];

    public int Count { get; private set; }

    /// <summary>One more than the highest step of any sweep.</summary>
    public int NextStep { get; private set; }

    public List<(long Offset, int Step)> References { get; } = [];

    public List<ScanPass> Passes { get; } = [];

    public bool EndedEarly => warnings.Values.Any(warning => warning.First.Code == WarningCodes.EndedEarly);

    public IEnumerable<MeasurementWarning> Warnings =>
        warnings.Values.Select(w => (w.First with { Elements = [.. w.Elements] }).ToWarning());

    public IEnumerable<string> Events => events;

    /// <summary>The elements with a sweep that was taken after the last visit to the drift reference before a resume.</summary>
    public IEnumerable<int> UnreferencedElements =>
        Enumerable.Range(0, unreferenced.Length).Where(slot => unreferenced[slot]).Select(slot => slot % header.Geometry.Count);

    /// <summary>Zero for a sweep that is not there.</summary>
    public long OffsetOf(int snapshot, int element) => offsets[Slot(snapshot, element)];

    public bool IsDueAgain(int snapshot, int element) => due[Slot(snapshot, element)] || unreferenced[Slot(snapshot, element)];

    public void Add(EntryKind kind, SweepEntry sweep, long offset)
    {
        int slot = Slot(sweep.Snapshot, sweep.Element);
        if (kind == EntryKind.Reference)
        {
            References.Add((offset, sweep.Stamp.Step));
            return;
        }

        Count += offsets[slot] == 0 ? 1 : 0;
        (offsets[slot], unreferenced[slot]) = (offset, false);
        NextStep = Math.Max(NextStep, sweep.Stamp.Step + 1);

        // Steps beyond the end of the scan are those of elements measured again.
        if (due[slot] && (sweep.Stamp.Step >= offsets.Length || EndedEarly))
        {
            due[slot] = false;
            LiftWarnings(sweep.Snapshot == 0 ? [sweep.Element] : []);
        }
    }

    public void Add(JournalNote note)
    {
        if (note.Kind == NoteKind.Warning)
        {
            warnings.TryAdd(note.Text, (note, []));
            warnings[note.Text].Elements.UnionWith(note.Elements);
            return;
        }

        if (note is { Code: JournalNote.PassCode, Step: { } step })
        {
            Passes.Add(new(step, note.Elements));
            warnings.Where(w => w.Value.First.Code == WarningCodes.EndedEarly).ToList().ForEach(w => warnings.Remove(w.Key));
            return;
        }

        events.Add(note.ToWarning().ToString());
        foreach (int element in note.Kind == NoteKind.MeasureAgain ? note.Elements : [])
        {
            for (int snapshot = 0; snapshot < header.Snapshots; snapshot++)
            {
                due[Slot(snapshot, element)] = true;
            }
        }

        // The phase may have jumped while the run was cut off, so no later visit can close the stretch that was open then.
        if (note.Code == JournalNote.ResumedCode && References is [.., var last])
        {
            for (int slot = 0; slot < offsets.Length; slot++)
            {
                unreferenced[slot] |= offsets[slot] > last.Offset;
            }
        }
    }

    private void LiftWarnings(int[] elements)
    {
        foreach (var (text, (_, concerned)) in warnings.Where(w => w.Value.Elements.Count > 0).ToList())
        {
            concerned.ExceptWith(elements);
            if (concerned.Count == 0)
            {
                warnings.Remove(text);
            }
        }
    }

    public int Slot(int snapshot, int element) => (uint)snapshot < header.Snapshots && (uint)element < header.Geometry.Count
        ? (snapshot * header.Geometry.Count) + element
        : throw new ArgumentOutOfRangeException(null, $"There is no snapshot {snapshot + 1L} of element {element + 1L}.");
}
