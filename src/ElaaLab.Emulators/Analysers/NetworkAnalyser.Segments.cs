namespace ElaaLab.Emulators.Analysers;

/// <summary>The table of a segmented sweep, and the two ways in which makers fill it.</summary>
internal abstract partial class NetworkAnalyser
{
    private readonly List<Segment> segments = [];
    private bool segmentBandwidths, segmentPowers;

    /// <summary>Whether the table's own bandwidths or powers count, in place of the channel's.</summary>
    public bool SegmentsOverrideChannel => segmentBandwidths || segmentPowers;

    protected string SweepType { get; set; } = "LIN";

    private bool IsSegmented => SweepType == "SEGM" && segments.Exists(segment => segment.IsOn);

    private double[] SegmentAxis =>
        [.. segments.Where(segment => segment.IsOn).SelectMany(segment => FrequencyGrid.Even(segment.Start, segment.Stop, segment.Points))];

    /// <summary>Leaves a segmented sweep on, with a bandwidth and a power for each segment.</summary>
    public void LeaveSegmented()
    {
        (SweepType, segmentBandwidths, segmentPowers) = ("SEGM", true, true);
        segments.AddRange(Enumerable.Range(1, 5).Select(n => new Segment { Start = n * 2e9, Stop = (n * 2e9) + 1e9, IsOn = true }));
    }

    /// <summary>The PNA's and R&amp;S's commands. A new segment starts where the one before it stops.</summary>
    protected void SegmentCommands(bool addedSegmentIsOn)
    {
        const string Node = "[SENSe1:]SEGMent#";
        ScpiError NoSuchSegment() => new(-114, "Header suffix out of range");
        Segment Numbered(ScpiCall call) => segments.ElementAtOrDefault(call.Suffix - 1) ?? throw NoSuchSegment();

        Command($"{Node}:DELete:ALL", _ =>
        {
            segments.Clear();
            SweepType = "LIN";
        });
        Command($"{Node}:ADD", call =>
        {
            NoSuchSegment().ThrowUnless(call.Suffix >= 1 && call.Suffix <= segments.Count + 1);
            double from = segments.ElementAtOrDefault(call.Suffix - 2)?.Stop ?? Lowest;
            segments.Insert(call.Suffix - 1, new() { Start = from, Stop = from, IsOn = addedSegmentIsOn });
        });
        Command($"{Node}:FREQuency:STARt", call =>
            Numbered(call).Stop = Math.Max(Numbered(call).Stop, Numbered(call).Start = call.Number(Lowest, Highest)));
        Command($"{Node}:FREQuency:STOP", call =>
            Numbered(call).Start = Math.Min(Numbered(call).Start, Numbered(call).Stop = call.Number(Lowest, Highest)));
        Command($"{Node}:SWEep:POINts", call => Numbered(call).Points = (int)call.Number(1, 20_001));
        Command($"{Node}[:STATe]", call => Numbered(call).IsOn = call.Flag());
        Command($"{Node}:BWIDth[:RESolution]:CONTrol", call => segmentBandwidths = call.Flag());
        Command($"{Node}:POWer[:LEVel]:CONTrol", call => segmentPowers = call.Flag());
        Command($"{Node}:SWEep:TIME:CONTrol", call => call.Flag());
    }

    /// <summary>The ENA's and Copper Mountain's command. Its array must be text, and text must be the format that is set.</summary>
    protected void SegmentArrayCommand() => Command("SENSe1:SEGMent:DATA", call =>
    {
        const int Heading = 7;
        new ScpiError(-161, "Invalid block data").ThrowUnless(Width == 0);
        call.Number(0, 5, 5);
        call.Number(1, 0, 0);
        bool[] columns = [.. Enumerable.Range(2, 4).Select(flag => call.Number(flag, 0, 1) == 1)];
        int count = (int)call.Number(6, 1, 201), width = 3 + columns.Count(present => present);
        new ScpiError(-108, "Parameter not allowed").ThrowUnless(call.Arguments.Length == Heading + (count * width));
        Segment[] table = [.. Enumerable.Range(0, count).Select(row => Heading + (row * width)).Select(first => new Segment
        {
            Start = call.Number(first, Lowest, Highest),
            Stop = call.Number(first + 1, Lowest, Highest),
            Points = (int)call.Number(first + 2, 1, 20_001),
            IsOn = true,
        })];
        segments.Clear();
        segments.AddRange(table);
        (segmentBandwidths, segmentPowers) = (columns[0], columns[1]);
    });

    private sealed class Segment
    {
        public double Start { get; set; }

        public double Stop { get; set; }

        public int Points { get; set; } = 21;

        public bool IsOn { get; set; }
    }
}
