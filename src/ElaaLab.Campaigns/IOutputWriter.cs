namespace ElaaLab.Campaigns;

/// <summary>
/// An observer whose files are part of a run's result. The run waits until it has taken <see cref="ScanFinished"/>. If it has thrown,
/// the run then fails with its recordings whole, and a resumed run gives it every <see cref="PointSaved"/> again.
/// </summary>
public interface IOutputWriter : IRunObserver
{
    /// <summary>Checks a campaign before it is run, and names the files that it will ask <see cref="CampaignRun.Reserve"/> for.</summary>
    /// <exception cref="InputException">It cannot work with this campaign.</exception>
    IEnumerable<string> Outputs(CampaignPlan plan);

    /// <summary>About how many bytes those files will take, for the forecast.</summary>
    long OutputBytes(CampaignPlan plan) => 0;
}
