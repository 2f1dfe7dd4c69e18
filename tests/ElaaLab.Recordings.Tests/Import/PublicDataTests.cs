namespace ElaaLab.Recordings.Tests.Import;

public sealed class PublicDataTests : ImportFixture
{
    [SkippableFact]
    public async Task Every_parameter_of_the_public_Touchstone_files_is_what_an_independent_reader_gives()
    {
        string folder = Repository.Shared("data/touchstone");
        Expected[] traces = await Script.RunAsync<Expected>("public_data", "h5py,skrf", folder);
        Assert.Equal(Directory.GetFiles(folder).Length - 2, traces.DistinctBy(trace => trace.File).Count());
        Assert.All(traces, trace =>
        {
            ChannelData channel = Import(new() { Parameters = [trace.Name] }, trace.File);
            Assert.Equal(trace.Frequencies, channel.Frequencies);
            Assert.Equal(trace.Samples, channel.Samples.ToArray(), (a, b) => (a - b).Magnitude <= 1e-13 * a.Magnitude);
        });
        AssertRefuses("Z-parameters", new(), Path.Join(folder, "ex_7.ts"));
        AssertRefuses("no network data", new(), Path.Join(folder, "ex_1.ts"));
    }

    [SkippableFact]
    public async Task Every_complex_array_of_the_public_HDF5_files_is_what_h5py_gives()
    {
        Expected[] arrays = await Script.RunAsync<Expected>("public_data", "h5py,skrf", Repository.Shared("data/hdf5"));
        Assert.True(arrays.Length >= 11);
        Assert.All(arrays, array =>
        {
            ImportOptions options = array.Shape.Length == 3
                ? Line
                : new() { FrequencyRange = array.Values.Length > 1 ? new(1e9, 2e9) : new(1e9, 1e9, 1) };
            Assert.Equal(array.Samples, Import(options with { Dataset = array.Name }, array.File).Samples.ToArray());
        });
    }

    [SkippableFact]
    public void A_foreign_file_is_listed_with_the_command_that_imports_it()
    {
        var file = ForeignFile.Describe(Repository.Shared("data/hdf5/zen.2457698.40355191.xx.HH.uvh5"));
        Assert.Contains(file.Arrays, array => array is { Path: "/Data/visdata", Shape: [190, 256, 1], Type: "complex float32" });
        Assert.Contains(
            "--dataset /Data/visdata --axes element,frequency,1of1 --frequency /Header/freq_array --spacing SPACING", file.Suggestion);
        Assert.Null(ForeignFile.Describe(Repository.Shared("data/hdf5/struct.mat")).Suggestion);
    }

    private sealed record Expected(string File, string Name, double[] Frequencies, int[] Shape, double[][] Values)
    {
        public Complex[] Samples => [.. Values.Select(pair => new Complex(pair[0], pair[1]))];
    }
}
