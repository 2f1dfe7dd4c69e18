namespace ElaaLab.Campaigns.Running;

/// <summary>Finds the program that a hook names.</summary>
internal static class HookProgram
{
    private const UnixFileMode Executable = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    /// <summary>A warning for each hook whose program is not there.</summary>
    public static IEnumerable<MeasurementWarning> Missing(CampaignPlan plan) =>
        from hook in plan.Campaign.Hooks.Given
        where Find(hook.Command[0], plan.Bench.Folder) is null
        select Warnings.Now(
            WarningCodes.Hook,
            $"The hook '{hook.Key}' names '{hook.Command[0]}', which is no program on the PATH or in the campaign's folder. "
            + "No shell is used, so give the program and each argument as items of a list, such as [python, notify.py].");

    /// <summary>Looks for a bare name on the PATH and then in <paramref name="folder"/>, and for a path only from that folder.</summary>
    public static string? Find(string name, string folder)
    {
        string[] onPath = Path.GetFileName(name) == name ? Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [] : [];
        string[] endings = OperatingSystem.IsWindows() ? [".exe", ".com", ".cmd", ".bat", ""] : [""];
        return onPath.Where(Path.IsPathFullyQualified).Append(folder)
            .SelectMany(place => endings.Select(ending => Path.GetFullPath(name + ending, place)))
            .FirstOrDefault(path => File.Exists(path) && (OperatingSystem.IsWindows() || (File.GetUnixFileMode(path) & Executable) != 0));
    }
}
