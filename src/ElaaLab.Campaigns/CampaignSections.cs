using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ElaaLab.Campaigns;

/// <summary>A campaign's <c>until</c>.</summary>
public sealed record UntilSection
{
    /// <summary>The standard deviation of the user's position that is good enough, in metres.</summary>
    [Unit("m"), Range(1e-9, 1e6)]
    public required double PositionSigma { get; init; }
}

/// <summary>A campaign's <c>hooks</c>. Each is a program and its arguments, which is started without a shell.</summary>
public sealed record HooksSection : IValidatableObject
{
    /// <summary>For when the run is done, and its report written.</summary>
    public IReadOnlyList<string>? Finished { get; init; }

    /// <summary>For when the run has ended with an error.</summary>
    public IReadOnlyList<string>? Failed { get; init; }

    /// <summary>For when nothing has been stored for well over the time of a step.</summary>
    public IReadOnlyList<string>? Stalled { get; init; }

    /// <summary>For when a point has been measured, and its recording saved.</summary>
    public IReadOnlyList<string>? Point { get; init; }

    /// <summary>How long a program may run before it is ended.</summary>
    [Range(typeof(TimeSpan), "00:00:00.001", "1.00:00:00", ErrorMessage = "'timeout' must be between 1 ms and 24 h.")]
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>The hooks that are given, each with its key.</summary>
    public IEnumerable<(string Key, IReadOnlyList<string> Command)> Given =>
        new (string Key, IReadOnlyList<string>? Command)[]
            { ("point", Point), ("stalled", Stalled), ("failed", Failed), ("finished", Finished) }
            .Where(hook => hook.Command is not null).Select(hook => (hook.Key, hook.Command!));

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext) =>
        from hook in Given
        where hook.Command is [] || string.IsNullOrWhiteSpace(hook.Command[0]) || hook.Command.Any(word => word.Contains('\0'))
        select new ValidationResult($"'{hook.Key}' must be a program and its arguments, such as [python, notify.py].", [hook.Key]);
}

/// <summary>A campaign's <c>drift</c>. It revisits one element during a scan, so that phase drift can be seen and removed.</summary>
public sealed record DriftSection
{
    /// <summary>The reference element's number, from 1.</summary>
    [Range(1, ArrayGeometry.MaxElements)]
    public int Element { get; init; } = 1;

    /// <summary>The number of elements between two visits.</summary>
    [Range(1, ArrayGeometry.MaxElements)]
    public int Every { get; init; } = 20;
}

/// <summary>A campaign's <c>estimate</c>. It is checked and used only if the host has <c>AddAnalysis()</c>.</summary>
[DefaultProperty(nameof(Enabled))]
public sealed record EstimateSection
{
    /// <summary>Whether each point is estimated.</summary>
    public bool Enabled { get; init; } = true;

    /// <summary>Whether to estimate from partial data while measuring, as well as after each point.</summary>
    public bool Live { get; init; } = true;

    /// <summary>The estimator's name.</summary>
    public string Method { get; init; } = "joint";

    /// <summary>A prior's file, or the name of a shipped prior.</summary>
    public string? Prior { get; init; }

    /// <summary>The number of paths, or null to find it.</summary>
    public int? Paths { get; init; }

    /// <summary>The clear scene against which shadows are judged: the name of an earlier point, or a recording.</summary>
    public string? Reference { get; init; }

    /// <summary>Two opposite corners of a box that holds the sources.</summary>
    public IReadOnlyList<Point3>? Box { get; init; }

    /// <summary>Whether to follow shadows and blockers through each point's snapshots.</summary>
    public bool Track { get; init; }
}

/// <summary>A campaign's <c>checks</c>.</summary>
[DefaultProperty(nameof(Enabled))]
public sealed record ChecksSection
{
    /// <summary>Whether sweeps are checked at all.</summary>
    public bool Enabled { get; init; } = true;

    /// <summary>The least SNR of one sample, in dB.</summary>
    [Unit("dB")]
    public double MinSnr { get; init; } = -3;

    /// <summary>The deepest drop of the level that may be a shadow, in dB.</summary>
    [Unit("dB"), Range(1.0, 300.0)]
    public double MaxDrop { get; init; } = 18;

    /// <summary>The most that the phase may drift during a scan, in radians.</summary>
    [Unit("rad"), Range(0.0, 1e6)]
    public double MaxDrift { get; init; } = double.DegreesToRadians(10);
}
