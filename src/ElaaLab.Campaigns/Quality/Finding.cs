namespace ElaaLab.Campaigns;

/// <summary>A fault that a quality check saw.</summary>
/// <param name="Text">What is wrong and what to look at.</param>
/// <param name="Elements">The indices of the elements that it concerns, if any.</param>
internal sealed record Finding(string Text, params IReadOnlyList<int> Elements)
{
    /// <summary>False if it only carries an earlier finding on to the next element. It is then recorded, but not announced.</summary>
    public bool IsNews { get; init; } = true;
}
