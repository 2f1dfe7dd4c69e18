namespace ElaaLab.Plugins;

/// <summary>
/// Marks an option that has no effect on the sweeps, such as an address, a timeout or a limit of travel. A run may be resumed
/// after it was changed. A change to any other option refuses the resume.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class MayChangeOnResumeAttribute : Attribute;
