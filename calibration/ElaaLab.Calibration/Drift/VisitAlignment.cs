using MathNet.Numerics;

namespace ElaaLab.Calibration.Drift;

/// <summary>
/// Follows the visits to the drift reference, turning each onto the mean of those before it. Only that mean is kept in memory.
/// </summary>
/// <param name="offsets">Each frequency's distance from the band's centre, in Hz.</param>
/// <param name="withDelay">Whether to follow a change of delay as well as of phase.</param>
internal sealed class VisitAlignment(double[] offsets, bool withDelay)
{
    private readonly Complex[] mean = new Complex[offsets.Length];

    /// <summary>Each visit's phase at the band's centre against the first, unwrapped.</summary>
    public List<double> Phases { get; } = [];

    /// <summary>Each visit's phase slope against the first, in radians per Hz.</summary>
    public List<double> Slopes { get; } = [];

    /// <summary>The energy that turning the visits does not explain.</summary>
    public double Residual { get; private set; }

    /// <summary>The noise power of one sample. A fitted phase or slope each uses up half of a complex sample.</summary>
    public double NoiseVariance => Residual / ((Phases.Count - 1) * (offsets.Length - (withDelay ? 1 : 0.5)));

    public double PhaseVariance => NoiseVariance / (2 * Moment(0) * SignalShare * SignalShare);

    public double SlopeVariance => NoiseVariance / (2 * Moment(2) * SignalShare * SignalShare);

    /// <summary>
    /// The share of the mean's energy that is signal. The rest is noise that has not averaged out, or that the turning has lined
    /// up.
    /// </summary>
    private double SignalShare => Math.Max(0, 1 - (NoiseVariance * (((double)offsets.Length / Phases.Count) + 1) / Moment(0)));

    public void Add(Complex[] visit)
    {
        int before = Phases.Count;
        double phase = Phases.LastOrDefault(), slope = Slopes.LastOrDefault();
        for (int pass = 0; before > 0 && pass < (withDelay ? 3 : 1); pass++)
        {
            Complex sum = 0, lever = 0;
            double centroid = Moment(1) / Moment(0), spread = Moment(2) - (centroid * Moment(1));
            for (int k = 0; k < visit.Length; k++)
            {
                Complex product = Turned(visit, k, phase, slope) * Complex.Conjugate(mean[k]);
                sum += product;
                lever += product * (offsets[k] - centroid);
            }

            double tilt = withDelay && spread > 0 ? (lever * Complex.FromPolarCoordinates(1, -sum.Phase)).Imaginary / spread : 0;
            (phase, slope) = (phase + sum.Phase - (tilt * centroid), slope + tilt);
        }

        for (int k = 0; k < visit.Length; k++)
        {
            Complex change = Turned(visit, k, phase, slope) - mean[k];
            Residual += change.MagnitudeSquared() * before / (before + 1);
            mean[k] += change / (before + 1);
        }

        Phases.Add(phase);
        Slopes.Add(slope);
    }

    private Complex Turned(Complex[] visit, int k, double phase, double slope) =>
        visit[k] * Complex.FromPolarCoordinates(1, -phase - (slope * offsets[k]));

    private double Moment(int order) =>
        mean.Select((value, k) => value.MagnitudeSquared() * (order == 0 ? 1 : order == 1 ? offsets[k] : offsets[k] * offsets[k])).Sum();
}
