using System.Buffers.Binary;

namespace ElaaLab.Emulators.Analysers;

internal enum NanoVnaV2Model
{
    /// <summary>Firmware 1.0: its first S21 is wrong, it has 64 registers, and any data mode but 0 streams samples for good.</summary>
    Early,

    Plus4,

    /// <summary>It also has a calibrated mode and a choice of channels, and 32 records outlive the clearing of its FIFO.</summary>
    LiteVna,
}

/// <summary>
/// The registers and the FIFO of a NanoVNA V2 or a LiteVNA, after <c>command_parser.cpp</c> and <c>main2.cpp</c> of the V2's firmware.
/// It sweeps without end, so its FIFO is full of old records whenever it has been left alone. It checks no frequency.
/// </summary>
internal sealed class NanoVnaV2 : IStreamDevice
{
    private const int FifoLength = 127, RecordSize = 32, RecordsPerPacket = 16;
    private const double SecondsPerPoint = 2.5e-3, Amplitude = 1 << 27;

    private readonly Lab lab;
    private readonly NanoVnaV2Model model;
    private readonly byte[] registers = new byte[256 + 8];
    private readonly Queue<byte[]> fifo = new();
    private readonly KeyedRandom random = new("random", 1);
    private double[] axis = FrequencyGrid.Even(1e8, 9e8, 101);
    private (Complex[] S11, Complex[] S21)? round;
    private int position, valuesPerFrequency = 1;
    private Fault fault;

    public NanoVnaV2(Lab lab, NanoVnaV2Model model)
    {
        (this.lab, this.model) = (lab, model);
        InFlight = IsLite ? 32 : 1;
        byte[] version = model switch
        {
            NanoVnaV2Model.Early => [2, 1, 2, 1, 0],
            NanoVnaV2Model.Plus4 => [2, 1, 4, 1, 3],
            _ => [2, 1, 2, 2, 2],
        };
        version.CopyTo(registers, Place(0xF0));
    }

    /// <summary>Whether it has left its own screen for the USB host.</summary>
    public bool InUsbMode { get; private set; }

    public bool StreamsSamples { get; private set; }

    /// <summary>One in so many records is lost, as when the FIFO overflows. With 0, none is.</summary>
    public int LosesOneIn { get; init; }

    /// <summary>How many old records outlast the clearing of the FIFO.</summary>
    public int InFlight { get; init; }

    /// <summary>The amplitude gain of an amplifier before port 2. A number that is too great for its 32 bits saturates.</summary>
    public double Gain { get; init; } = 1;

    private bool IsLite => model == NanoVnaV2Model.LiteVna;

    /// <summary>Leaves two values for each frequency, an averaging of 80, and on a LiteVNA its calibration on and S21 off.</summary>
    public void LeaveDirty() =>
        (registers[0x22], registers[0x26], registers[0x40], registers[0x44]) = (2, (byte)(IsLite ? 3 : 0), 80, 1);

    public async Task ServeAsync(Wire wire, CancellationToken cancellation)
    {
        while (true)
        {
            byte opcode = await wire.ReadByteAsync(cancellation);
            if (opcode is 0x00 or 0x0D)
            {
                await wire.WriteAsync(opcode == 0x0D ? "2" : "", cancellation);
                continue;
            }

            byte address = await wire.ReadByteAsync(cancellation);
            if (opcode is >= 0x10 and <= 0x12)
            {
                await wire.WriteAsync(registers.AsMemory(Place(address), 1 << (opcode - 0x10)), cancellation);
                continue;
            }

            bool writes = opcode is >= 0x20 and <= 0x23;
            byte[] argument = await wire.ReadAsync(writes ? 1 << (opcode - 0x20) : 1, cancellation);
            if (writes)
            {
                argument.CopyTo(registers, Place(address));
                Written(address);
            }
            else if (opcode == 0x18 && address == 0x30)
            {
                await SendRecordsAsync(wire, argument[0] == 0 ? axis.Length : argument[0], cancellation);
            }
        }
    }

    private int Place(int address) => model == NanoVnaV2Model.Early ? address & 0x3F : address;

    private void Written(byte address)
    {
        InUsbMode |= address < 0x40;
        switch (address)
        {
            case 0x00 or 0x10 or 0x20 or 0x22:
                var (start, step) = (BitConverter.ToUInt64(registers, 0x00), BitConverter.ToUInt64(registers, 0x10));
                int points = Math.Clamp((int)BitConverter.ToUInt16(registers, 0x20), 1, IsLite ? ushort.MaxValue : 1024);
                axis = [.. Enumerable.Range(0, points).Select(k => start + (k * (double)step))];
                (position, round, valuesPerFrequency) = (0, null, Math.Max(1, (int)BitConverter.ToUInt16(registers, 0x22)));
                break;
            case 0x26:
                byte mode = registers[0x26];
                StreamsSamples = model == NanoVnaV2Model.Early ? StreamsSamples || mode != 0 : mode == 1;
                InUsbMode = mode != 2 || StreamsSamples;
                break;
            case 0x30:
                byte[][] onTheirWay = [.. fifo.Take(InFlight)];
                fifo.Clear();
                Array.ForEach(onTheirWay, fifo.Enqueue);
                (round, fault) = (null, lab.Faults.Draw());
                break;
        }
    }

    private async Task SendRecordsAsync(Wire wire, int count, CancellationToken cancellation)
    {
        byte[][] records = [.. Enumerable.Range(0, count).Select(_ => fifo.TryDequeue(out byte[]? queued) ? queued : Measure())];

        // The sweep runs on while the host is busy, with the antenna where it is now.
        while (fifo.Count < FifoLength)
        {
            fifo.Enqueue(Measure());
        }

        foreach (byte[][] packet in records.Chunk(RecordsPerPacket))
        {
            await Task.Delay(lab.Paced(packet.Length * SecondsPerPoint), cancellation);
            (Fault strikes, fault) = (fault, Fault.None);
            Reply reply = await new Reply([.. packet.SelectMany(record => record)]).SpoiltAsync(strikes, lab.Faults.Lateness, cancellation);
            await reply.SendAsync(wire, cancellation);
        }
    }

    private byte[] Measure()
    {
        position += LosesOneIn > 0 && random.Uniform() * LosesOneIn < 1 ? 1 : 0;
        int index = position++ / valuesPerFrequency % axis.Length;
        var (s11, s21) = (round = index == 0 || round is null ? Sweep() : round).Value;
        Complex sent = Complex.FromPolarCoordinates(Amplitude, Math.Tau * random.Uniform());
        Complex[] waves = [sent, sent * s11[index], model == NanoVnaV2Model.Early && index == 0 ? 0 : sent * Gain * s21[index]];

        byte[] record = new byte[RecordSize];
        foreach (var (n, part) in waves.SelectMany(wave => new[] { wave.Real, wave.Imaginary }).Index())
        {
            BinaryPrimitives.WriteInt32LittleEndian(record.AsSpan(4 * n), (int)part);
        }

        BinaryPrimitives.WriteUInt16LittleEndian(record.AsSpan(24), (ushort)index);
        int checksum = 0b01000110;
        for (int n = 0; n < RecordSize - 1; n++)
        {
            checksum = (checksum ^ ((checksum << 1) | 1) ^ record[n]) & 0xFF;
        }

        record[^1] = (byte)checksum;
        return record;
    }

    private (Complex[] S11, Complex[] S21) Sweep()
    {
        Func<string, Complex[]> scene = lab.Sweep(axis);
        Complex[] Channel(string parameter, int offWhen) => !IsLite ? scene(parameter)
            : registers[0x44] == offWhen ? new Complex[axis.Length]
            : registers[0x26] == 3 ? Distortions.Divide(scene(parameter), axis, 0)
            : scene(parameter);
        return (Channel("S11", offWhen: 2), Channel("S21", offWhen: 1));
    }
}
