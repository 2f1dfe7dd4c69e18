namespace ElaaLab.Plugins;

/// <summary>What the host gives a plugin when it opens a device.</summary>
/// <param name="Bench">What the campaign asks for.</param>
/// <param name="Operator">The person at the bench.</param>
public sealed record DeviceContext(Bench Bench, IOperator Operator)
{
    /// <summary>
    /// How often this run has opened the device again after a transient fault; 0 at first. A stage that is opened
    /// again must not assume that it is where it started.
    /// </summary>
    public int Reconnections { get; init; }

    /// <summary>What the plugin keeps from one opening of this device to the next in a run, such as the settings it found.</summary>
    public IDictionary<string, string?> Remembered { get; init; } = new Dictionary<string, string?>();

    /// <summary>Whether the run goes on from an earlier one, which may have left a stage anywhere.</summary>
    public bool Resumed { get; init; }

    /// <summary>Tells the user of a problem that does not stop the run. During a sweep that is kept, it is also recorded.</summary>
    public Action<string> Warn { get; init; } = _ => { };
}
