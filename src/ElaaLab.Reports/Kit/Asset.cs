using System.Reflection;
using System.Text;

namespace ElaaLab.Reports;

/// <summary>Reads the files that are built into an assembly, by default this one.</summary>
internal static class Asset
{
    public static byte[] Bytes(string name, Assembly? assembly = null)
    {
        using Stream stream = (assembly ?? typeof(Asset).Assembly).GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"{name} was left out of the build.");
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    public static string Text(string name) => Encoding.UTF8.GetString(Bytes(name));
}
