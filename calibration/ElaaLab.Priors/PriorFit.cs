namespace ElaaLab.Priors;

/// <summary>A fitted prior, and what tells how far to trust it.</summary>
public sealed record PriorFit
{
    internal PriorFit(IsingPrior prior, IReadOnlyList<CouplingFit> couplings) => (Prior, Couplings) = (prior, couplings);

    /// <summary>The prior, which states the spacing of the data if that is known.</summary>
    public IsingPrior Prior { get; }

    /// <summary>The fit for all paths, or for the line of sight and then for the scattered paths.</summary>
    public IReadOnlyList<CouplingFit> Couplings { get; internal init; }

    /// <summary>Whether the likelihood was exact, and not a pseudo-likelihood.</summary>
    public bool IsExact { get; internal init; }

    /// <summary>Whether the shadows have soft edges, and so were taken to end at half the amplitude.</summary>
    public bool SoftEdges { get; internal init; }

    /// <summary>The number of masks and recordings that it rests on.</summary>
    public int Scenes { get; internal init; }

    /// <summary>Null where the data holds no amplitudes, and the prior has the default.</summary>
    public FittedValue? BlockedVariance { get; internal init; }

    /// <inheritdoc cref="BlockedVariance"/>
    public FittedValue? VisibleVariance { get; internal init; }

    /// <summary>The log-likelihood of held-out scenes in nats per element; null if there is only one.</summary>
    public double? HeldOut { get; internal init; }

    /// <summary>The same for independent elements (beta = 0), with their own fit of the rest.</summary>
    public double? HeldOutIndependent { get; internal init; }

    /// <summary>How far values per element were allowed to depart from the common ones, if there are any.</summary>
    public double? Spread { get; internal init; }

    /// <summary>Each reason to doubt the fit.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Where the data came from, to keep in the file.</summary>
    public string? Description { get; init; }

    /// <summary>The names of the inputs, references aside.</summary>
    internal IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>Saves the prior with the figures of its fit. <see cref="PriorFile.Load"/> reads it.</summary>
    /// <exception cref="InputException">The file exists and <paramref name="overwrite"/> is false.</exception>
    public void Save(string path, bool overwrite = false) => PriorFile.Write(path, FitJson.Of(this), overwrite);

    /// <summary>What <see cref="Save"/> writes, on one line.</summary>
    public string ToJson() => FitJson.Of(this).ToJsonString();
}
