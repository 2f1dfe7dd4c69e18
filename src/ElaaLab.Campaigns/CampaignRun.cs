namespace ElaaLab.Campaigns;

/// <summary>One run of a campaign into a folder, which it holds until it is over. <see cref="CampaignRunner"/> starts it.</summary>
public sealed class CampaignRun
{
    /// <summary>How long observers get for the events that are waiting when a run is over, and when it was cut short.</summary>
    private static readonly TimeSpan TimeToCatchUp = TimeSpan.FromSeconds(30), TimeAfterStop = TimeSpan.FromSeconds(3);

    private readonly RunFolder folder;
    private readonly Acquisition acquisition;
    private readonly TaskCompletionSource<RunResult> outcome = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Checks the options and claims the folder. No device is touched yet.</summary>
    internal CampaignRun(CampaignPlan plan, string path, RunOptions options, IEnumerable<string> outputs, IScanJudge? judge, ILogger log)
    {
        (Plan, Options) = (plan, options.Checked());
        Control = new(plan.Bench.Array.Count, options.Prompts, prompt => Monitor!.Publish(new PromptRaised(prompt)), new());
        Monitor = new(this, log);
        (CampaignPoint Point, int[] Elements)? again = options.Again.Count == 0
            ? null
            : (PointNamed(options.AgainAt), RunControl.Indices(options.Again, plan.Bench.Array.Count));
        folder = RunFolder.Claim(path, plan, options, outputs);
        if (again is var (point, elements) && elements.Length < plan.Bench.Array.Count
            && folder.IsFinished(point) && !File.Exists(folder.Recording(point)))
        {
            folder.Dispose();
            throw new InputException(
                $"{folder.Recording(point)} is no longer there, so part of it cannot be measured again. "
                + "Put it back, or give --again every element.");
        }

        acquisition = new(this, folder, again, plan.Campaign.Until is null || folder.IsFilling ? null : judge);
    }

    /// <summary>What it measures.</summary>
    public CampaignPlan Plan { get; }

    /// <summary>The folder of its journals, recordings and log.</summary>
    public string Folder => folder.Path;

    /// <summary>Pauses, stops and answers it.</summary>
    public RunControl Control { get; }

    /// <summary>Where it stands. This is cheap to read, from any thread.</summary>
    public RunStatus Status => Monitor.Status;

    /// <summary>Ends once the devices are closed and the folder is free, as <see cref="CampaignRunner.RunAsync"/> does.</summary>
    public Task<RunResult> Completion => outcome.Task;

    /// <summary>Writes to the host's log and, from an observer, to <c>run.log</c>.</summary>
    public ILogger Log => Monitor.Log;

    internal RunMonitor Monitor { get; }

    private RunOptions Options { get; }

    /// <summary>Counts the sweeps in the recordings and journals that are in the folder now.</summary>
    public long CountSafeSweeps() => acquisition.CountSafeSweeps();

    /// <summary>Gives an observer's own event to every observer of this run.</summary>
    /// <exception cref="ArgumentException">It is of a kind that only the run publishes.</exception>
    public void Publish(RunEvent happening) => Monitor.Publish(happening.GetType().Assembly != typeof(RunEvent).Assembly
        ? happening
        : throw new ArgumentException($"Only the run publishes {happening.GetType().Name}.", nameof(happening)));

    /// <summary>Shows and logs an observer's warning, about a point or else about the whole run. It is not recorded.</summary>
    public void Warn(CampaignPoint? point, MeasurementWarning warning) => Monitor.Warn(point, warning);

    /// <summary>
    /// Lists a file as this run's, and returns its path. A run that replaces this one deletes it. So does measuring a point again,
    /// if the file is named as the point's recording is.
    /// </summary>
    /// <exception cref="IOException">The folder is gone, or somebody else's file has that name.</exception>
    public string Reserve(string fileName) => Path.GetFileName(fileName) == fileName
        ? folder.Reserve(fileName)
        : throw new ArgumentException("Give a file's name, without a folder.", nameof(fileName));

    internal void Start(IEnumerable<IRunObserver> observers, CancellationToken cancellation, CancellationToken ending) =>
        Task.Run(() => RunAsync(observers, cancellation, ending), CancellationToken.None)
            .ContinueWith(outcome.SetFromTask, TaskScheduler.Default);

    private async Task<RunResult> RunAsync(IEnumerable<IRunObserver> observers, CancellationToken cancellation, CancellationToken ending)
    {
        using RunFolder held = folder;
        using IDisposable? awake = StayAwake.Request();
        using IDisposable log = RunLog.Open(folder.Log);
        using var abandoned = CancellationTokenSource.CreateLinkedTokenSource(Control.Stopping);
        await using CancellationTokenRegistration asked = cancellation.Register(Control.Stop), told = ending.Register(Control.Stop);
        ObserverFeed[] feeds = [.. observers.Select(observer => new ObserverFeed(observer, Monitor, abandoned.Token))];
        Array.ForEach(feeds, feed => Monitor.Published += feed.Add);
        using var hooks = new Hooks(this);
        Monitor.Published += hooks.Observe;
        try
        {
            await MeasureAsync(feeds, hooks, Control.Stopping);
        }
        catch (Exception error)
        {
            bool stopped = error is OperationCanceledException && Control.Stopping.IsCancellationRequested;
            _ = abandoned.CancelAsync();
            Monitor.Enter(stopped ? RunState.Stopped : RunState.Failed, stopped ? null : error.Message);
            Log.Log(
                stopped ? LogLevel.Warning : LogLevel.Error, stopped ? null : error,
                "{State} after {Done} of {Total} sweeps", Status.State, Status.Done, Status.Total);

            // Every input was read before the run began, so a file that is missing now is no mistake of the user's.
            if (error is FileNotFoundException or DirectoryNotFoundException)
            {
                throw new IOException(error.Message, error);
            }

            throw;
        }
        finally
        {
            await hooks.EndAsync(Control.Stopping);
            Monitor.Publish(new RunEnded(Status));
            await CatchUpAsync(feeds, Status.State == RunState.Done ? TimeToCatchUp : TimeAfterStop, CancellationToken.None);
            Array.ForEach(feeds, feed => feed.Close());
        }

        return new(Folder, [.. Plan.Points.Select(folder.Recording).Where(File.Exists)], Monitor.Raised);
    }

    private async Task MeasureAsync(ObserverFeed[] feeds, Hooks hooks, CancellationToken cancellation)
    {
        Log.LogInformation("{Software} runs {Campaign} into {Folder}", Software.NameAndVersion, Plan.Campaign.Path, Folder);
        Monitor.Publish(new RunStarted());
        string fresh = $"There is nothing to resume in {Folder}, so a new run starts there.";
        Monitor.Warn(null, Options.Resume && !folder.IsResumed ? [Warnings.Now(WarningCodes.NothingToResume, fresh)] : []);
        await acquisition.RunAsync(hooks, cancellation);
        Monitor.Complete();
        Monitor.Publish(new ScanFinished());

        // What the writers publish reaches the other observers before anyone sees that the run is done.
        ObserverFeed[] writers = [.. feeds.Where(feed => feed.WritesOutput)];
        await CatchUpAsync(writers, Timeout.InfiniteTimeSpan, cancellation);
        await CatchUpAsync(feeds, TimeToCatchUp, cancellation);
        cancellation.ThrowIfCancellationRequested();
        if (writers.SelectMany(feed => feed.Failures).ToList() is [_, ..] failures)
        {
            string whole = Plan.Points.All(point => folder.HeaderOf(point) is not null) ? "The recordings are whole. " : "";
            throw new IOException($"{failures[0].TrimEnd('.')}. {whole}Fix the cause, and add --resume to finish the run.");
        }

        folder.MarkFinished();
        Monitor.Enter(RunState.Done);
        Log.LogInformation("Done");
    }

    private async Task CatchUpAsync(ObserverFeed[] feeds, TimeSpan limit, CancellationToken cancellation)
    {
        var waits = feeds.Where(feed => !feed.IsGivenUp).Select(feed => (Feed: feed, Task: feed.CatchUpAsync())).ToList();
        await Task.WhenAll(waits.Select(wait => wait.Task)).WaitAsync(limit, cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        foreach (var (feed, _) in waits.Where(wait => !wait.Task.IsCompleted && !cancellation.IsCancellationRequested))
        {
            feed.IsGivenUp = true;
            Monitor.Warn(null, Warnings.Now(WarningCodes.Observer, $"{feed.Name} is too slow, and is no longer waited for."));
        }
    }

    private CampaignPoint PointNamed(string? name)
    {
        string[] names = [.. Plan.Points.Select(point => point.Name)];
        return (name is null ? Plan.Points is [var only] ? only : null : Plan.FindPoint(name))
            ?? throw new InputException(name is null
                ? $"Say with --point where to measure again: {string.Join(", ", names)}."
                : $"{Plan.Campaign.Path} has no point '{name}'. {Names.Suggest(name, names)}");
    }
}
