using static ElaaLab.Plugins.Vna.Drivers.LiteVnaRegisters;

namespace ElaaLab.Plugins.Vna.Drivers;

/// <summary>
/// Drives a LiteVNA or a NanoVNA V2. It has no trigger: it sweeps without end into a FIFO, whose records each name their point.
/// Longer sweeps than its firmware holds are made in pieces, and averaged here.
/// </summary>
internal sealed class LiteVna(Instrument instrument, VnaSetup setup) : VnaDriver(instrument, setup)
{
    public const double HighestOfAny = 6.3e9;

    private const double Lowest = 50e3, HighestOfV2 = 3e9, HighestOfPlus4 = 4.4e9;

    /// <summary>Above 140 MHz, a V2 rounds each frequency down to a multiple of 10, 12 or 12.5 kHz.</summary>
    private const double CoarseFrom = 140e6, CoarsestStep = 12.5e3;

    /// <summary>The time that NanoVNA-Saver allows a point without averaging, in seconds.</summary>
    private const double TimePerPoint = 0.035;

    /// <summary>One less than a V2 takes, to leave room for a leading point.</summary>
    private const int MaxPoints = 1023;

    /// <summary>Clearing the FIFO leaves the point that is being measured, and on a LiteVNA up to 32 more that are on their way.</summary>
    private const int StaleRecords = 40;

    private const int Bootloader = 0xFF;

    private string identity = "";
    private Piece[] pieces = [];
    private TimeSpan recordDeadline;

    public override VnaFamily Family => VnaFamily.Litevna;

    protected override string Identity => identity;

    public static string? OutOfReach(SweepSettings sweep, double highest) => sweep.Start < Lowest || sweep.Stop > highest
        ? $"this analyser measures from {Quantity.Format(Lowest, "Hz")} up to {Quantity.Format(highest, "Hz")}, "
            + $"not {Quantity.Format(sweep.Start < Lowest ? sweep.Start : sweep.Stop, "Hz")}. Change 'sweep'."
        : null;

    /// <summary>Whether this protocol is spoken. A NanoVNA's shell ignores the zeros, and answers the rest with a prompt.</summary>
    public static async Task<bool> AnswersAsync(Instrument instrument, CancellationToken cancellation)
    {
        await instrument.WriteAsync(Padding, cancellation);
        await instrument.ClearAsync(cancellation);
        await instrument.WriteAsync(new[] { Indicate }, cancellation);
        try
        {
            return await instrument.ReadBytesAsync(1, instrument.Timeout, cancellation) is [Present];
        }
        catch (DeviceException silence) when (silence.InnerException is TimeoutException)
        {
            throw instrument.TransientFailure(
                "no NanoVNA or LiteVNA answered. Check the port. A SCPI analyser on a serial port needs 'dialect'.");
        }
    }

    public override async Task ConfigureAsync(Action<string> log, CancellationToken cancellation)
    {
        if (Setup.Options.Setup.Count + Setup.Options.ReadBack.Count > 0)
        {
            throw Instrument.Failure(VnaOptions.NoCommands);
        }

        await SendAsync([.. Padding, .. Write(DataMode, Uncalibrated)], cancellation);
        await Instrument.ClearAsync(cancellation);
        var (hardware, firmware) = await IdentifyAsync(cancellation);
        bool isLite = hardware == 2 && firmware.Major == 2, isEarly = firmware <= new Version(1, 1);
        identity = $"{(isLite ? "LiteVNA" : "NanoVNA V2")}, hardware {hardware}, firmware {firmware}";
        if (!isEarly)
        {
            // Early firmware cannot go back to its screen, and would take this for the order to stream samples.
            Instrument.BeforeClosing(token => AskAsync([.. Padding, .. Write(DataMode, BackToScreen), Indicate], 1, token), log);
        }

        if (OutOfReach(Asked, isLite ? HighestOfAny : hardware >= 4 ? HighestOfPlus4 : HighestOfV2) is { } refusal)
        {
            throw Instrument.Failure(refusal);
        }

        // A LiteVNA may have been left measuring S11 alone.
        await SendAsync(isLite ? Write(ChannelSelect, 0) : [], cancellation);
        RecordState(averaging: isEarly ? 1 : (await AskAsync(Read(Averaging), 1, cancellation))[0]);

        // Early firmware spoils the first point's S21.
        pieces = [.. Setup.Segments.SelectMany(segment => Split(segment, leadingPoints: isEarly ? 1 : 0))];
        AcceptAxis([.. pieces.SelectMany(piece => piece.Axis)]);
        CheckPieces(isLite);
    }

    public override Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation) =>
        JoinAsync(pieces, piece => MeasureAsync(piece, cancellation));

    /// <summary>The step is rounded up to a whole hertz, so that a calibration on this axis covers the one asked for.</summary>
    private static IEnumerable<Piece> Split(SweepSegment segment, int leadingPoints)
    {
        long start = (long)segment.Start, step = (long)Math.Ceiling((Math.Round(segment.Stop) - start) / Math.Max(1, segment.Points - 1));
        double[] axis = [.. Enumerable.Range(0, segment.Points).Select(k => start + (k * step))];
        return VnaSetup.Pieces(axis, MaxPoints).Select(part => new Piece(part, step, leadingPoints));
    }

    private async Task<(int Hardware, Version Firmware)> IdentifyAsync(CancellationToken cancellation)
    {
        byte[] addresses = [DeviceVariant, ProtocolVersion, HardwareRevision, FirmwareMajor, FirmwareMinor];
        return await AskAsync([Indicate, .. addresses.SelectMany(Read)], 1 + addresses.Length, cancellation) switch
        {
            [Present, 2, 1, _, Bootloader, _] => throw Instrument.Failure("the analyser is in its bootloader. Turn it off and on again."),
            [Present, 2, 1, var hardware, var major, var minor] => (hardware, new(major, minor)),
            var other => throw Instrument.Unexpected(Convert.ToHexString(other), "the version of a LiteVNA or a NanoVNA V2"),
        };
    }

    /// <summary>The averaging that is set on its screen acts as its IF filter. The register reads 0 until that is first set.</summary>
    private void RecordState(int averaging)
    {
        Note("device_averaging", averaging > 0 ? $"{averaging}" : "unknown");
        Record(Dialect.Correction, "OFF", advice: null);
        NoteSettings(bandwidth: null, power: null, Asked.Averages);
        recordDeadline = Setup.Options.SweepTimeout ?? Instrument.Timeout + TimeSpan.FromSeconds(TimePerPoint * averaging);
        if (Asked.IfBandwidth is not null || Asked.Power is not null)
        {
            Warn("A LiteVNA or NanoVNA V2 takes no 'if_bandwidth' or 'power' from here. Set them on its screen, or use 'averages'.");
        }
    }

    private void CheckPieces(bool isLite)
    {
        if (pieces[0].Start < Lowest || pieces.Any(piece => piece.Start < 0))
        {
            throw Instrument.Failure(
                "this firmware needs a point one step below each sweep, which lies below its range. Update it, or change 'sweep'.");
        }

        if (!isLite && pieces.Any(piece => piece.Axis.Length > 1 && piece.Step < CoarsestStep && piece.Axis[^1] > CoarseFrom))
        {
            Warn($"A NanoVNA V2 tunes in steps of up to {Quantity.Format(CoarsestStep, "Hz")}, so some of these points are one frequency.");
        }
    }

    private async Task<Sweep> MeasureAsync(Piece piece, CancellationToken cancellation)
    {
        await SendAsync(
            [
                .. Write(SweepStart, piece.Start, bytes: 8), .. Write(SweepStep, piece.Step, bytes: 8),
                .. Write(SweepPoints, piece.Points, bytes: 2), .. Write(ValuesPerFrequency, 1, bytes: 2), .. Write(Fifo, 0),
            ],
            cancellation);
        int previous = (await ReadRecordsAsync(StaleRecords, cancellation))[^1].Index;

        // The records start anywhere in the sweep, and some are lost if the FIFO overflows. Those come again in the next round.
        var mean = new LiteVnaAverage(piece.Points, Asked.Averages);
        long allowed = (5 * mean.Missing) + MostRecordsPerRead;
        for (bool restarted = false; mean.Missing > 0;)
        {
            foreach (LiteVnaRecord record in await ReadRecordsAsync((int)Math.Min(mean.Missing, MostRecordsPerRead), cancellation))
            {
                if (record.Index >= piece.Points || --allowed < 0)
                {
                    throw Instrument.TransientFailure($"the analyser's records are not those of the {piece.Points} points that were set.");
                }

                // Setting the sweep restarts it. If that shows only here, more old records came than were dropped.
                if (record.Index == 0 && previous != piece.Points - 1 && !restarted)
                {
                    (mean, restarted) = (new(piece.Points, Asked.Averages), true);
                }

                mean.Add(record);
                previous = record.Index;
            }
        }

        return new([.. Parameters.Select(name => (name == "S11" ? mean.S11 : mean.S21)[piece.LeadingPoints..])])
        {
            Overloaded = mean.Saturated,
        };
    }

    private async Task<List<LiteVnaRecord>> ReadRecordsAsync(int count, CancellationToken cancellation)
    {
        await SendAsync(ReadFifo(count), cancellation);
        List<LiteVnaRecord> records = [];
        while (records.Count < count)
        {
            Task<byte[]> next = Instrument.ReadBytesAsync(RecordSize, recordDeadline, cancellation);
            await AwaitSweepAsync(next, recordDeadline);
            records.Add(Decode(await next) ?? throw Instrument.Unexpected(Convert.ToHexString(await next), "a record with its checksum"));
        }

        return records;
    }

    private Task SendAsync(byte[] commands, CancellationToken cancellation) =>
        commands is [] ? Task.CompletedTask : Instrument.WriteAsync(commands, cancellation);

    private async Task<byte[]> AskAsync(byte[] commands, int replyBytes, CancellationToken cancellation)
    {
        await SendAsync(commands, cancellation);
        return await Instrument.ReadBytesAsync(replyBytes, Instrument.Timeout, cancellation);
    }

    /// <summary>One sweep of the analyser. Its leading points lie below the axis, and are dropped.</summary>
    private sealed record Piece(double[] Axis, long Step, int LeadingPoints)
    {
        public long Start => (long)Axis[0] - (LeadingPoints * Step);

        public int Points => Axis.Length + LeadingPoints;
    }
}
