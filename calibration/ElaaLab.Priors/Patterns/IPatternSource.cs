namespace ElaaLab.Priors.Patterns;

/// <summary>One input of a fit: a mask file, a recording, or a pair of recordings.</summary>
internal interface IPatternSource
{
    /// <summary>The file, for messages.</summary>
    string Name { get; }

    /// <summary>The element spacing in metres, or null if it is not known.</summary>
    double? Spacing { get; }

    /// <summary>Whether the patterns come from the estimator, and so change with the prior that it is given.</summary>
    bool UsesEstimator { get; }

    /// <summary>The patterns, whose scenes count from 0, and each reason to doubt them. A warning does not name the file.</summary>
    (IReadOnlyList<Pattern> Patterns, IReadOnlyList<string> Warnings) Read(IsingPrior prior, CancellationToken cancellation);
}
