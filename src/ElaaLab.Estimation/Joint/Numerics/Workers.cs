namespace ElaaLab.Estimation.Joint.Numerics;

/// <summary>Shares work among threads. It is cut up by its size alone, so sums come out the same on any number of them.</summary>
internal sealed class Workers(int threads, CancellationToken cancellation)
{
    /// <summary>About how many vector operations repay waking a thread.</summary>
    private const double WorthSharing = 250_000;

    private const int MostShares = 16;

    /// <summary>Roughly the vector operations done so far: a measure of effort that does not depend on the machine.</summary>
    public double Spent { get; private set; }

    /// <summary>Runs <paramref name="job"/> on consecutive ranges of items, each given by its first item and its end.</summary>
    /// <returns>The results in the order of the ranges.</returns>
    public T[] Map<T>(int items, double costOfItem, Func<int, int, T> job)
    {
        var results = new T[Shares(items, costOfItem)];
        Run(items, costOfItem, (share, first, end) => results[share] = job(first, end));
        return results;
    }

    /// <summary>As <see cref="Map"/>, for jobs that write their results in place.</summary>
    public void For(int items, double costOfItem, Action<int, int> job) =>
        Run(items, costOfItem, (_, first, end) => job(first, end));

    private static int Shares(int items, double costOfItem) =>
        (int)Math.Max(1, Math.Min(items * costOfItem / WorthSharing, Math.Min(items, MostShares)));

    private void Run(int items, double costOfItem, Action<int, int, int> job)
    {
        Spent += items * costOfItem;
        int shares = Shares(items, costOfItem);
        void Do(int share) => job(share, share * items / shares, (share + 1) * items / shares);

        if (threads > 1 && shares > 1)
        {
            Parallel.For(0, shares, new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation }, Do);
            return;
        }

        for (int share = 0; share < shares; share++)
        {
            cancellation.ThrowIfCancellationRequested();
            Do(share);
        }
    }
}
