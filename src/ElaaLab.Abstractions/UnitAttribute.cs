namespace ElaaLab;

/// <summary>
/// Marks a number in an options type as a quantity. Users write it with a unit, as in <c>5 mm</c>, and the
/// property receives it in the unit named here. See <see cref="Quantity"/> for the units.
/// </summary>
/// <param name="symbol">The unit that the property holds, such as <c>Hz</c>, <c>m</c>, <c>s</c>, <c>dBm</c> or <c>rad</c>.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class UnitAttribute(string symbol) : Attribute
{
    /// <summary>The unit that the property holds.</summary>
    public string Symbol { get; } = symbol;
}
