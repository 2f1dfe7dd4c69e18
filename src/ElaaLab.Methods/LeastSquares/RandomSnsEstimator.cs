using ElaaLab.Simulation;

namespace ElaaLab.Methods.LeastSquares;

/// <summary>Least squares with amplitudes that are drawn from the prior, without a look at the data.</summary>
internal sealed class RandomSnsEstimator() : RivalEstimator(MethodName)
{
    public const string MethodName = "random-sns";

    protected override Solution Solve(Observation data, int count, EstimatorOptions options, CancellationToken cancellation)
    {
        // The data only seed the draw, so that it differs between recordings and repeats for the same one.
        Complex first = data.Samples[data.Samples.IndexOfAnyExcept(Complex.Zero)];
        var random = new KeyedRandom(MethodName, BitConverter.SingleToInt32Bits((float)first.Phase));
        IsingPrior prior = options.Prior ?? IsingPrior.Default;
        var ising = new IsingDraw { Beta = prior.Couplings.Beta, Gamma = prior.Couplings.Gamma };
        FittedPath Guess(FittedPath path)
        {
            bool[] visible = ising.Draw(data.Model.Geometry.Neighbours, random);
            Complex[] amplitude = [.. Enumerable.Range(0, data.Snapshots).SelectMany(_ => visible)
                .Select(seen => seen ? 1 + random.Gaussian(prior.VisibleVariance) : random.Gaussian(prior.BlockedVariance))];
            return path with { Amplitude = amplitude, Visible = visible };
        }

        // Each guess goes to the next path found. Letting the fit choose among them would be a crude detector of blockage.
        FittedPath[] guessed = [.. NoSnsEstimator.Fit(data, count, options.Progress, cancellation).Select(Guess)];
        return new(GivenAmplitudes.Refine(data, guessed, cancellation).Paths);
    }
}
