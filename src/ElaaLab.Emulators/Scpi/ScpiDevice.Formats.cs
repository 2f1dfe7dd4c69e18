namespace ElaaLab.Emulators.Scpi;

/// <summary>How an instrument writes numbers.</summary>
internal abstract partial class ScpiDevice
{
    /// <summary>The size of a binary number in bytes, or 0 for text.</summary>
    protected int Width { get; set; }

    protected bool LittleEndian { get; set; }

    protected virtual string Integer(int value) => value.ToString(CultureInfo.InvariantCulture);

    protected virtual string Real(double value) => value.ToString("+0.00000000000E+000;-0.00000000000E+000", CultureInfo.InvariantCulture);

    protected void ByteOrderSetting() =>
        Setting("FORMat:BORDer", () => LittleEndian ? "SWAP" : "NORM", call => LittleEndian = call.Word("NORMal", "SWAPped") == "SWAP");

    /// <summary>The format as Keysight's PNA and R&amp;S have it, where a bare REAL is 32 bits.</summary>
    protected void RealFormatSetting() => Setting("FORMat[:DATA]", () => Width == 0 ? "ASC,0" : $"REAL,{8 * Width}", call =>
        Width = (call.Word("ASCii", "REAL"), call.Arguments.ElementAtOrDefault(1)) switch
        {
            ("ASC", _) => 0,
            (_, null or "32") => 4,
            (_, "64") => 8,
            _ => throw ScpiError.IllegalValue(),
        });

    /// <summary>An array in the format that is set.</summary>
    protected virtual byte[] Numbers(ReadOnlySpan<double> values)
    {
        if (Width == 0)
        {
            return Encoding.Latin1.GetBytes(string.Join(',', values.ToArray().Select(Real)));
        }

        byte[] payload = new byte[values.Length * Width];
        for (int n = 0; n < values.Length; n++)
        {
            long bits = Width == 4 ? BitConverter.SingleToInt32Bits((float)values[n]) : BitConverter.DoubleToInt64Bits(values[n]);
            for (int place = 0; place < Width; place++)
            {
                payload[(n * Width) + (LittleEndian ? place : Width - 1 - place)] = (byte)(bits >> (8 * place));
            }
        }

        return Block(payload);
    }

    protected virtual byte[] Block(byte[] payload) =>
        [.. Encoding.Latin1.GetBytes($"#{$"{payload.Length}".Length}{payload.Length}"), .. payload];
}
