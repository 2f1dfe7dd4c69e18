namespace ElaaLab.Plugins.Sdr.Soapy;

/// <summary>One channel of a radio.</summary>
/// <param name="Way">Whether it transmits or receives.</param>
/// <param name="Number">Its number in the campaign, from 1.</param>
internal readonly record struct Port(Direction Way, int Number)
{
    /// <summary>SoapySDR counts from 0.</summary>
    public nuint Index => (nuint)(Number - 1);

    /// <summary>Its name among the recorded settings.</summary>
    public string Key => $"{(Way == Direction.Transmit ? "tx" : "rx")}{Number}";

    public override string ToString() => $"{(Way == Direction.Transmit ? "transmit" : "receive")} channel {Number}";
}

/// <summary>The values are SoapySDR's.</summary>
internal enum Direction
{
    Transmit = 0,
    Receive = 1,
}
