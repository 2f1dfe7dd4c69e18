using System.Buffers.Binary;
using System.Numerics;

namespace ElaaLab.Plugins.Vna.Drivers;

/// <summary>The binary protocol of the NanoVNA V2 and the LiteVNA. Numbers are little-endian, and a write has no reply.</summary>
internal static class LiteVnaRegisters
{
    public const byte SweepStart = 0x00, SweepStep = 0x10, SweepPoints = 0x20, ValuesPerFrequency = 0x22, DataMode = 0x26, Fifo = 0x30;
    public const byte Averaging = 0x40, ChannelSelect = 0x44;
    public const byte DeviceVariant = 0xF0, ProtocolVersion = 0xF1, HardwareRevision = 0xF2, FirmwareMajor = 0xF3, FirmwareMinor = 0xF4;

    /// <summary>Values of <see cref="DataMode"/>. With 1 it streams samples, and with 3 a LiteVNA applies a calibration.</summary>
    public const byte Uncalibrated = 0, BackToScreen = 2;

    /// <summary>The command that asks whether it is there, which is a carriage return, and its answer.</summary>
    public const byte Indicate = 0x0D, Present = (byte)'2';

    public const int RecordSize = 32, MostRecordsPerRead = byte.MaxValue;

    /// <summary>Zeros do nothing, and nine complete any command that was half sent.</summary>
    public static byte[] Padding => new byte[9];

    public static byte[] Read(byte address) => [0x10, address];

    public static byte[] ReadFifo(int records) => [0x18, Fifo, checked((byte)records)];

    /// <summary>Writes 1, 2, 4 or 8 bytes.</summary>
    public static byte[] Write(byte address, long value, int bytes = 1) =>
        [(byte)(0x20 + BitOperations.Log2((uint)bytes)), address, .. Enumerable.Range(0, bytes).Select(n => (byte)(value >> (8 * n)))];

    /// <summary>One record of the FIFO, or null if its checksum is wrong. Its waves share an arbitrary phase.</summary>
    public static LiteVnaRecord? Decode(byte[] record)
    {
        int Part(int offset) => BinaryPrimitives.ReadInt32LittleEndian(record.AsSpan(offset));
        Complex sent = new(Part(0), Part(4)), reflected = new(Part(8), Part(12)), passed = new(Part(16), Part(20));
        bool saturated = Enumerable.Range(0, 6).Any(n => Part(4 * n) is int.MinValue or int.MaxValue);
        return record[^1] == record[..^1].Aggregate((byte)0x46, (sum, next) => (byte)(sum ^ ((sum << 1) | 1) ^ next))
            ? new(BinaryPrimitives.ReadUInt16LittleEndian(record.AsSpan(24)), reflected / sent, passed / sent, Saturated: saturated)
            : null;
    }
}

/// <summary>One point of a sweep.</summary>
/// <param name="Index">Its place in the sweep.</param>
/// <param name="S11">The reflection.</param>
/// <param name="S21">The transmission.</param>
/// <param name="Saturated">Whether a number did not fit. A V2 sends each ratio times 2^30, so a gain of 6 dB is too much.</param>
internal sealed record LiteVnaRecord(int Index, Complex S11, Complex S21, bool Saturated);
