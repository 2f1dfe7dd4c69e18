namespace ElaaLab.Priors;

/// <summary>How likely what was observed at one element is if it is blocked, and if it is visible, up to a common factor.</summary>
internal readonly record struct Evidence(double Blocked, double Visible)
{
    public static Evidence None => new(1, 1);
}
