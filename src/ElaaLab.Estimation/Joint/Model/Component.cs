namespace ElaaLab.Estimation.Joint.Model;

/// <summary>A wave with its amplitude at each element: one term of the signal model.</summary>
internal readonly record struct Component(Wave Wave, ComplexVector Amplitude);
