namespace ElaaLab.Estimation;

/// <summary>A method that finds paths and their blockage in a channel.</summary>
public interface IEstimator
{
    /// <summary>The name that <c>--method</c> takes.</summary>
    string Name { get; }

    /// <summary>Estimates from whatever part of the channel was measured. A poor fit is a warning, not an exception.</summary>
    /// <exception cref="InputException">The channel or the options do not suit this method.</exception>
    ChannelEstimate Estimate(ChannelData channel, EstimatorOptions? options = null, CancellationToken cancellation = default);
}
