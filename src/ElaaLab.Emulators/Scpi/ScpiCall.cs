using System.Text.RegularExpressions;

namespace ElaaLab.Emulators.Scpi;

/// <summary>The arguments of one command, read strictly.</summary>
/// <param name="Arguments">As they were written, with their quotes.</param>
/// <param name="Suffix">The number in the header's variable node, such as the 2 of PAR2.</param>
/// <param name="Cancellation">A device clear.</param>
internal sealed partial record ScpiCall(string[] Arguments, int Suffix, CancellationToken Cancellation)
{
    public string this[int index] => index < Arguments.Length ? Arguments[index] : throw new ScpiError(-109, "Missing parameter");

    /// <summary>Whether a word is the short or the long form of a mnemonic such as SWAPped.</summary>
    public static bool Spells(string word, string mnemonic) =>
        word.Equals(mnemonic, StringComparison.OrdinalIgnoreCase) || word.Equals(Short(mnemonic), StringComparison.OrdinalIgnoreCase);

    public static string Short(string mnemonic) => string.Concat(mnemonic.Where(c => !char.IsLower(c)));

    /// <summary>The only argument, as a number that may have a unit.</summary>
    public double Number(double min, double max)
    {
        Match match = Arguments.Length > 1 ? throw new ScpiError(-108, "Parameter not allowed") : NumberForm().Match(this[0]);
        double value = match.Success
            ? double.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture)
            : throw new ScpiError(-104, "Data type error");
        string unit = match.Groups["unit"].Value.ToUpperInvariant();
        value *= unit switch { "KHZ" => 1e3, "MHZ" => 1e6, "GHZ" => 1e9, "MS" => 1e-3, "US" => 1e-6, _ => 1 };
        return value >= min && value <= max ? value : throw new ScpiError(-222, "Data out of range");
    }

    /// <summary>One of several arguments, as a number.</summary>
    public double Number(int index, double min, double max) => (this with { Arguments = [this[index]] }).Number(min, max);

    public bool Flag() => Word("ON", "OFF", "1", "0") is "ON" or "1";

    /// <summary>The first argument, in the short form of whichever choice it spells.</summary>
    public string Word(params string[] choices) =>
        Short(choices.FirstOrDefault(choice => Spells(this[0], choice)) ?? throw ScpiError.IllegalValue());

    public string Quoted(int index) => this[index] is ['\'' or '"', .. var text, var last] && last == this[index][0]
        ? text
        : throw new ScpiError(-151, "Invalid string data");

    [GeneratedRegex(
        @"^(?<number>[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)(E[+-]?[0-9]+)?)\s*(?<unit>[KMG]?HZ|[MU]?S|DBM)?$", RegexOptions.IgnoreCase)]
    private static partial Regex NumberForm();
}
