using System.Globalization;
using System.Text.RegularExpressions;

namespace ElaaLab.Plugins.Vna;

/// <summary>What one trace measures: an S-parameter, or the ratio of two receivers while one port drives.</summary>
/// <param name="Name">What the recording calls it.</param>
/// <param name="Numerator">For an S-parameter, the wave that arrives.</param>
/// <param name="Denominator">For an S-parameter, the wave that is sent.</param>
/// <param name="Source">The port that drives.</param>
/// <param name="IsRatio">Whether it is a plain ratio, to which an analyser applies no error correction.</param>
internal sealed partial record Measurement(string Name, Wave Numerator, Wave Denominator, int Source, bool IsRatio)
{
    private const RegexOptions Syntax = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;
    private const string Port = "[1-9][0-9]?", Receiver = $"[ABR]{Port}|[A-DR]";

    public static IReadOnlyList<Measurement> SwitchTerms { get; } =
        [Parse("a2/b2,1")! with { Name = "GammaF" }, Parse("a1/b1,2")! with { Name = "GammaR" }];

    /// <summary>The ports that drive or receive.</summary>
    public int[] Ports => [Numerator.Port, Denominator.Port, Source];

    /// <summary>
    /// Reads <c>S21</c>, <c>S10_1</c>, or a ratio as Keysight or R&amp;S write it: <c>B/R1</c>, <c>b2/a1</c>, <c>b2/b3,1</c>,
    /// <c>B2D1/A1D1</c>. Where none is named, the source is the port of a reference receiver in the denominator, or else port 1.
    /// </summary>
    public static Measurement? Parse(string text)
    {
        text = text.Replace(" ", "", StringComparison.Ordinal);
        if (SParameter().Match(text) is { Success: true } ports)
        {
            var (to, from) = (Number(ports.Groups["to"].Value), Number(ports.Groups["from"].Value));
            return new($"S{to}{(Math.Max(to, from) > 9 ? "_" : "")}{from}", new('b', to), new('a', from), from, IsRatio: false);
        }

        if (Ratio().Match(text) is not { Success: true } ratio)
        {
            return null;
        }

        var (top, bottom) = (WaveAt(ratio.Groups["top"].Value), WaveAt(ratio.Groups["bottom"].Value));
        int source = ratio.Groups["source"] is { Success: true } named ? Number(named.Value) : bottom.Letter == 'a' ? bottom.Port : 1;
        return top == bottom ? null : new(text.ToUpperInvariant(), top, bottom, source, IsRatio: true);
    }

    /// <summary>Whether the two read the same receivers with the same source, whatever they are called.</summary>
    public bool Repeats(Measurement other) => (Numerator, Denominator, Source) == (other.Numerator, other.Denominator, other.Source);

    private static int Number(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    /// <summary>A to D are the test receivers of ports 1 to 4, and R1 to R4 their reference receivers.</summary>
    private static Wave WaveAt(string receiver) => receiver.ToUpperInvariant() switch
    {
        "R" => new('a', 1),
        [var letter] => new('b', letter - 'A' + 1),
        var name => new(name[0] == 'B' ? 'b' : 'a', Number(name[1..])),
    };

    [GeneratedRegex($"^S((?<to>[1-9])(?<from>[1-9])|(?<to>{Port})_(?<from>{Port}))$", Syntax)]
    private static partial Regex SParameter();

    [GeneratedRegex(
        $@"^(?<top>{Receiver})(/(?<bottom>{Receiver})(,(?<source>{Port}))?|D(?<source>{Port})/(?<bottom>{Receiver})D\k<source>)$", Syntax)]
    private static partial Regex Ratio();
}

/// <summary>The wave that leaves a port (a) or arrives at it (b).</summary>
internal readonly record struct Wave(char Letter, int Port)
{
    public override string ToString() => $"{Letter}{Port}";
}
