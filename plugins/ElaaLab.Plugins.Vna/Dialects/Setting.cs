using System.Globalization;

namespace ElaaLab.Plugins.Vna.Dialects;

/// <summary>A setting that changes what an analyser's data means, and that not every model has.</summary>
/// <param name="Name">What it is called in messages and, with underscores, in the recording.</param>
/// <param name="Header">Its command without a value. <c>{port}</c> and <c>{trace}</c> stand for their numbers.</param>
/// <param name="Neutral">The value that leaves the data as it was measured.</param>
internal sealed record Setting(string Name, string Header, string Neutral = "OFF")
{
    public int? Port { get; private init; }

    public string Key => Name.Replace(' ', '_').Replace('-', '_') + (Port is null ? "" : $"_{Port}");

    /// <summary>This setting at each of the ports, or just once if it belongs to no port.</summary>
    public IEnumerable<Setting> At(IEnumerable<int> ports) => Header.Contains("{port}", StringComparison.Ordinal)
        ? ports.Select(port => this with { Header = Header.Replace("{port}", $"{port}", StringComparison.Ordinal), Port = port })
        : [this];

    public Setting Of(Trace trace) => this with { Header = Header.Replace("{trace}", $"{trace.Number}", StringComparison.Ordinal) };

    public bool IsNeutral(string value) =>
        Describe(value) == Describe(Neutral) || value.StartsWith(Neutral, StringComparison.OrdinalIgnoreCase);

    /// <summary>A value as the recording has it: <c>off</c>, <c>on</c>, <c>unknown</c>, or in the analyser's words.</summary>
    public string Describe(string? value) => value?.ToUpperInvariant() switch
    {
        null => "unknown",
        "OFF" or "FALSE" or "NONE" or "NORM" or "FREQ" or "FUND" or "DATA" => "off",
        "ON" or "TRUE" => "on",
        "1" or "+1" when Neutral != "0" => "on",
        _ => double.TryParse(value, CultureInfo.InvariantCulture, out double number) && number == 0 ? "off" : value,
    };
}
