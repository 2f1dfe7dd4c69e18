using System.ComponentModel.DataAnnotations;

namespace ElaaLab.Plugins;

/// <summary>A campaign's <c>sweep</c>. A setting that is null is left as the instrument has it.</summary>
public sealed record SweepSettings : IValidatableObject
{
    /// <summary>The first frequency in Hz.</summary>
    [Unit("Hz"), Range(1, 1e15)]
    public required double Start { get; init; }

    /// <summary>The last frequency in Hz.</summary>
    [Unit("Hz"), Range(1, 1e15)]
    public required double Stop { get; init; }

    /// <summary>The number of frequencies.</summary>
    [Range(1, FrequencyGrid.MaxPoints)]
    public required int Points { get; init; }

    /// <summary>The IF bandwidth in Hz.</summary>
    [Unit("Hz"), Range(1e-3, 1e9)]
    public double? IfBandwidth { get; init; }

    /// <summary>The source power in dBm.</summary>
    [Unit("dBm"), Range(-150.0, 50.0)]
    public double? Power { get; init; }

    /// <summary>How many sweeps the receiver averages into one.</summary>
    [Range(1, 65_536)]
    public int Averages { get; init; } = 1;

    /// <summary>The frequencies asked for. A receiver reports the ones that it really uses.</summary>
    public double[] Frequencies() => FrequencyGrid.Even(Start, Stop, Points);

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext)
    {
        if (Points == 1 ? Stop != Start : Stop <= Start)
        {
            yield return new("'stop' must be above 'start', or equal to it for a single point.", [nameof(Stop)]);
        }
    }
}
