using CsCheck;

namespace ElaaLab.Campaigns.Tests.Contract;

public sealed class QuantityTests
{
    [Theory]
    [InlineData("26.5 GHz", "Hz", 26.5e9)]
    [InlineData("26,5ghz", "Hz", 26.5e9)]
    [InlineData("30e9", "Hz", 30e9)]
    [InlineData("5mm", "m", 0.005)]
    [InlineData("0,005 m", "m", 0.005)]
    [InlineData("20 µs", "s", 20e-6)]
    [InlineData("−10 dBm", "dBm", -10)]
    [InlineData("600 mm/min", "m/s", 0.01)]
    [InlineData("180°", "rad", Math.PI)]
    [InlineData("0", "m", 0)]
    public void A_quantity_is_read_in_its_unit(string text, string unit, double value) =>
        Assert.Equal(value, Quantity.Parse(text, unit), 1e-15 * Math.Abs(value));

    [Theory]
    [InlineData("5", "m")]
    [InlineData("28", "Hz")]
    [InlineData("1,500 mm", "m")]
    [InlineData("NaN", "")]
    [InlineData("1e999 Hz", "Hz")]
    [InlineData("3 dB", "dBm")]
    public void Doubt_is_an_error(string text, string unit) =>
        Assert.Contains(text, Assert.Throws<InputException>(() => Quantity.Parse(text, unit)).Message);

    [Fact]
    public void A_frequency_that_was_written_reads_back() => Gen.Double[0, 13].Select(exponent => Math.Pow(10, exponent)).Sample(
        value => Assert.Equal(value, Quantity.Parse(Quantity.Format(value, "Hz"), "Hz"), 1e-5 * value), seed: "0N0XIzNsQ0O2", threads: 1);
}
