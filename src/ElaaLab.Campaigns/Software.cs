namespace ElaaLab.Campaigns;

internal static class Software
{
    public static string Identity { get; } = $"ElaaLab {typeof(Software).Assembly.GetName().Version!.ToString(3)}";
}
